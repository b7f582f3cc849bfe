add_library(setbve_suts STATIC
  base/console.cc
  base/file.cc
  base/text.cc
  base/units.cc
  isolation/c_strings.cc
  isolation/in_process.cc
  isolation/memo.cc
  isolation/tidy.cc
  subject/hidden_fields.cc
  subject/outcome.cc
  subject/path.cc
  subject/result.cc
  subject/as_argument.cc
  values/axis.cc
  binding/binding.cc
  values/contents.cc
  values/edits.cc
  binding/examples.cc
  values/items.cc
  values/json_reader.cc
  values/json_writer.cc
  values/leaves.cc
  values/line.cc
  values/literal.cc
  values/narrowing.cc
  values/notation.cc
  values/sampling.cc
  values/shrinking.cc
  values/signature.cc
  values/spec.cc
  values/text_variation.cc
  values/type.cc
  values/variation.cc)
target_include_directories(setbve_suts PUBLIC ${PROJECT_SOURCE_DIR} languages/native/include)
target_include_directories(setbve_suts SYSTEM PRIVATE ${SETBVE_UTF8CPP})
target_link_libraries(setbve_suts
  PUBLIC absl::flat_hash_map absl::inlined_vector absl::str_format absl::strings Threads::Threads
  PRIVATE absl::time nlohmann_json::nlohmann_json)

if(NOT SETBVE_PROGRAM)
  return()
endif()

# Every form of subject that the command line can name.
add_library(setbve_subjects STATIC
  base/cache.cc
  base/csv_reader.cc
  process/child.cc
  process/confinement.cc
  process/ruling.cc
  process/sandbox.cc
  process/scratch.cc
  process/syscall_monitor.cc
  process/footprint.cc
  isolation/hazards.cc
  isolation/hosting.cc
  isolation/marks.cc
  isolation/own_worker.cc
  process/piped_child.cc
  isolation/rationing.cc
  isolation/supervisor.cc
  isolation/watcher.cc
  loading/confined_load.cc
  languages/definition.cc
  languages/language.cc
  languages/outline.cc
  languages/reading_progress.cc
  languages/test_file.cc
  study/catalog.cc
  study/writer.cc
  loading/load_subject.cc
  binding/cells.cc
  binding/seeds.cc
  versions/adapter.cc
  versions/agreement.cc
  versions/changed_files.cc
  versions/change_plan.cc
  versions/fit.cc
  versions/git.cc
  versions/load.cc
  versions/old_tree.cc
  versions/rendered.cc
  versions/repository.cc
  versions/untracked.cc
  versions/versions.cc)
target_link_libraries(setbve_subjects
  PUBLIC setbve_suts nlohmann_json::nlohmann_json PRIVATE ${SETBVE_LIBCSV} PkgConfig::seccomp)
file(RELATIVE_PATH libexec ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/setbve)
target_compile_definitions(setbve_subjects PUBLIC SETBVE_LIBEXEC_FROM_BIN="${libexec}")

file(GLOB languages CONFIGURE_DEPENDS languages/*/CMakeLists.txt)
foreach(language IN LISTS languages)
  cmake_path(GET language PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
