add_library(setbve_suts STATIC
  console.cc
  file.cc
  outcome.cc
  sampling.cc
  signature.cc
  subjects.cc
  study/catalog.cc
  study/writer.cc
  text.cc
  type.cc)
target_include_directories(setbve_suts PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(setbve_suts PUBLIC absl::str_format absl::strings Threads::Threads)
