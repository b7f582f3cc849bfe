add_library(setbve_suts STATIC
  adapters/in_process.cc
  adapters/memo.cc
  adapters/tidy.cc
  console.cc
  file.cc
  line.cc
  outcome.cc
  sampling.cc
  signature.cc
  text.cc
  type.cc)
target_include_directories(setbve_suts PUBLIC ${PROJECT_SOURCE_DIR} include)
target_link_libraries(setbve_suts PUBLIC absl::str_format absl::strings Threads::Threads)

if(NOT SETBVE_PROGRAM)
  return()
endif()

# Every form of subject that the command line can name.
add_library(setbve_subjects STATIC
  adapters/c.cc
  adapters/cache.cc
  adapters/child.cc
  adapters/compiler.cc
  adapters/cpp.cc
  adapters/hazards.cc
  adapters/library.cc
  adapters/native.cc
  adapters/own_worker.cc
  adapters/piped_child.cc
  adapters/program.cc
  adapters/rationing.cc
  adapters/replies.cc
  adapters/scripts.cc
  adapters/supervisor.cc
  study/catalog.cc
  study/writer.cc
  subjects.cc)
target_link_libraries(setbve_subjects PUBLIC setbve_suts PRIVATE PkgConfig::ffi ${CMAKE_DL_LIBS})
file(RELATIVE_PATH libexec ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/setbve)
target_compile_definitions(setbve_subjects PUBLIC SETBVE_LIBEXEC_FROM_BIN="${libexec}")
setbve_embed(setbve_subjects
  RenderHeader include/setbve/detail/render.h
  CallHeader include/setbve/detail/call.h
  PythonWorker adapters/workers/worker.py
  PythonRender adapters/workers/render.py
  JavaScriptWorker adapters/workers/worker.js)

add_executable(setbve_worker adapters/workers/native.cc)
target_link_libraries(setbve_worker PRIVATE setbve_subjects)
target_link_options(setbve_worker PRIVATE LINKER:--as-needed)
set_target_properties(setbve_worker PROPERTIES
  OUTPUT_NAME setbve-worker RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
