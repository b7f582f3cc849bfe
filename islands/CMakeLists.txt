add_library(setbve_islands STATIC
  island.cc
  judge.cc
  mutation.cc
  parents.cc
  population.cc)
target_link_libraries(setbve_islands PUBLIC setbve_archive)
set_source_files_properties(judge.cc mutation.cc PROPERTIES COMPILE_OPTIONS -fpeel-loops)
