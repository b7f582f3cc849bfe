add_library(setbve_islands STATIC
  auto/shapes/bisections.cc
  auto/shapes/lexicon.cc
  auto/conditions/turn_finder.cc
  auto/portfolio.cc
  auto/shapes/shape_search.cc
  auto/cells/moves.cc
  auto/cells/refiner.cc
  auto/conditions/routes.cc
  auto/conditions/solver.cc
  auto/breaks/stretch.cc
  auto/breaks/survey.cc
  auto/breaks/break_search.cc
  auto/shapes/walker.cc
  auto/shapes/witnesses.cc
  auto/cells/stepper.cc
  island.cc
  judge.cc
  paper/baseline.cc
  paper/mutation.cc
  paper/population.cc
  parents.cc)
target_link_libraries(setbve_islands PUBLIC setbve_archive)
set_source_files_properties(judge.cc paper/mutation.cc PROPERTIES COMPILE_OPTIONS -fpeel-loops)
