target_sources(setbve_subjects PRIVATE
  c.cc compiler.cc cpp.cc declared_names.cc google_test.cc native.cc prototype.cc shared_library.cc
  sanitizer_reports.cc shim.cc
  watch/rewrite.cc watch/spots.cc watch/tokens.cc watch/watched_build.cc)
setbve_embed(setbve_subjects
  RenderHeader include/setbve/detail/render.h
  CallHeader include/setbve/detail/call.h
  TestHarness test_harness.inc)

# What the program and its workers need to call a function in a library.
add_library(setbve_native STATIC library.cc serve.cc watch/places.cc)
target_link_libraries(setbve_native PUBLIC setbve_suts PRIVATE PkgConfig::ffi ${CMAKE_DL_LIBS})
target_link_libraries(setbve_subjects PRIVATE setbve_native)

add_executable(setbve_worker worker_main.cc)
target_link_libraries(setbve_worker PRIVATE setbve_native)
target_link_options(setbve_worker PRIVATE LINKER:--as-needed)
set_target_properties(setbve_worker PROPERTIES
  OUTPUT_NAME setbve-worker RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The watched copy finds its hooks among the symbols of this program.
add_executable(setbve_watcher watch/hooks.cc watch/recorder.cc watch/watcher_main.cc)
target_link_libraries(setbve_watcher PRIVATE setbve_native absl::flat_hash_map PkgConfig::dw)
target_link_options(setbve_watcher PRIVATE LINKER:--as-needed)
set_target_properties(setbve_watcher PROPERTIES
  ENABLE_EXPORTS ON OUTPUT_NAME setbve-watcher RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
