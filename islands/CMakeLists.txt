add_library(setbve_islands STATIC
  baseline.cc
  bisections.cc
  island.cc
  judge.cc
  mutation.cc
  parents.cc
  population.cc
  portfolio.cc
  prospector.cc
  refiner.cc
  surveyor.cc
  walker.cc
  witnesses.cc)
target_link_libraries(setbve_islands PUBLIC setbve_archive)
set_source_files_properties(judge.cc mutation.cc PROPERTIES COMPILE_OPTIONS -fpeel-loops)
