add_library(setbve_search STATIC
  crew.cc
  explore.cc
  machine.cc
  probe.cc
  schedule.cc
  search.cc
  strategy.cc
  units.cc)
target_include_directories(setbve_search PUBLIC include)
target_link_libraries(setbve_search PUBLIC setbve_islands PRIVATE TBB::tbb)

add_library(setbve_campaign STATIC
  campaign.cc
  check.cc
  open_run.cc
  replay.cc
  scaling.cc)
target_link_libraries(setbve_campaign PUBLIC setbve_search setbve_store setbve_subjects)
target_compile_definitions(setbve_campaign PUBLIC SETBVE_VERSION="${PROJECT_VERSION}")

add_executable(setbve_program
  cli/bench.cc
  cli/call.cc
  cli/check.cc
  cli/compare.cc
  cli/export.cc
  cli/flags.cc
  cli/grammar.cc
  cli/list.cc
  cli/main.cc
  cli/merge.cc
  cli/output.cc
  cli/progress.cc
  cli/report.cc
  cli/run.cc
  cli/signals.cc
  cli/summary.cc
  service/http_server.cc
  service/metrics.cc
  service/service.cc)
target_link_libraries(setbve_program PRIVATE
  setbve_campaign CLI11::CLI11 PkgConfig::httplib prometheus-cpp::core)
add_dependencies(setbve_program setbve_worker)
set_target_properties(setbve_program PROPERTIES
  OUTPUT_NAME setbve RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
