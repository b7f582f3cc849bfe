target_sources(setbve_subjects PRIVATE
  c.cc compiler.cc cpp.cc declared_names.cc google_test.cc native.cc prototype.cc shared_library.cc
  shim.cc)
setbve_embed(setbve_subjects
  RenderHeader include/setbve/detail/render.h
  CallHeader include/setbve/detail/call.h
  TestHarness test_harness.inc)

# What the program and its worker both need to call a function in a library.
add_library(setbve_native STATIC library.cc)
target_link_libraries(setbve_native PUBLIC setbve_suts PRIVATE PkgConfig::ffi ${CMAKE_DL_LIBS})
target_link_libraries(setbve_subjects PRIVATE setbve_native)

add_executable(setbve_worker worker_main.cc)
target_link_libraries(setbve_worker PRIVATE setbve_native)
target_link_options(setbve_worker PRIVATE LINKER:--as-needed)
set_target_properties(setbve_worker PROPERTIES
  OUTPUT_NAME setbve-worker RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
