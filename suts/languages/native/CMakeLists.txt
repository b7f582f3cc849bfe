target_sources(setbve_subjects PRIVATE
  c.cc cpp.cc discover.cc google_test.cc marked_build.cc native.cc parameters.cc
  sanitizer_reports.cc shared_library.cc shared_shim.cc
  build/compile_commands.cc build/compile_flags.cc build/compiler.cc build/definition_score.cc
  build/finder_launch.cc build/fitted_flags.cc build/inclusions.cc build/layout.cc
  build/old_version.cc build/preprocessed.cc build/project.cc build/tools.cc
  describe/declaration.cc describe/description.cc describe/type_names.cc
  shim/literals.cc shim/shim.cc
  watch/rewrite.cc watch/spots.cc watch/tokens.cc watch/watched_build.cc)
setbve_embed(setbve_subjects
  PartsHeader include/setbve/detail/parts.h
  ReaderHeader include/setbve/detail/reader.h
  MakeHeader include/setbve/detail/make.h
  ParametersHeader include/setbve/detail/parameters.h
  WriterHeader include/setbve/detail/writer.h
  RenderHeader include/setbve/detail/render.h
  CallHeader include/setbve/detail/call.h
  TestHarness test_harness.inc)

# What the program and its workers need to call a function in a library.
add_library(setbve_native STATIC shim/library.cc shim/serve.cc build/places.cc)
target_link_libraries(setbve_native PUBLIC setbve_suts PRIVATE PkgConfig::ffi ${CMAKE_DL_LIBS})
target_link_libraries(setbve_subjects PRIVATE setbve_native)

add_executable(setbve_worker shim/worker_main.cc)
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

# Only this program loads libclang, which is slow to start.
find_path(SETBVE_LIBCLANG_HEADERS clang-c/Index.h HINTS /usr/lib/llvm-16/include REQUIRED)
find_library(SETBVE_LIBCLANG NAMES clang-16 clang HINTS /usr/lib/llvm-16/lib REQUIRED)
add_executable(setbve_finder
  finder/describe.cc finder/exposure.cc finder/finder_main.cc finder/known_calls.cc
  finder/mirror.cc finder/outline.cc finder/reasons.cc finder/types.cc finder/unit.cc finder/unit_processes.cc)
target_include_directories(setbve_finder SYSTEM PRIVATE ${SETBVE_LIBCLANG_HEADERS})
target_link_libraries(setbve_finder PRIVATE
  setbve_suts nlohmann_json::nlohmann_json ${SETBVE_LIBCLANG})
target_link_options(setbve_finder PRIVATE LINKER:--as-needed)
set_target_properties(setbve_finder PROPERTIES
  OUTPUT_NAME setbve-finder RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
