add_library(setbve_islands STATIC
  auto/bisections.cc
  auto/lexicon.cc
  auto/lookout.cc
  auto/portfolio.cc
  auto/prospector.cc
  auto/refiner.cc
  auto/routes.cc
  auto/solver.cc
  auto/stretch.cc
  auto/survey.cc
  auto/surveyor.cc
  auto/walker.cc
  auto/witnesses.cc
  island.cc
  judge.cc
  paper/baseline.cc
  paper/mutation.cc
  paper/population.cc
  parents.cc)
target_link_libraries(setbve_islands PUBLIC setbve_archive)
set_source_files_properties(judge.cc paper/mutation.cc PROPERTIES COMPILE_OPTIONS -fpeel-loops)
