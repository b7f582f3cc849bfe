add_library(setbve_search STATIC
  campaign/island_threads.cc
  campaign/machine.cc
  campaign/placement.cc
  review/probe.cc
  review/trial_run.cc
  campaign/schedule.cc
  campaign/search.cc
  campaign/strategy.cc)
target_link_libraries(setbve_search PUBLIC setbve_islands PRIVATE TBB::tbb)

# The public library. Shared, so that its users need none of its dependencies' headers.
add_library(setbve SHARED explore.cc)
add_library(setbve::setbve ALIAS setbve)
target_include_directories(setbve PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/suts/languages/native/include>)
target_compile_features(setbve PUBLIC cxx_std_20)
target_link_libraries(setbve PRIVATE setbve_search)
# GCC exports a function with target_clones whatever its visibility.
target_link_options(setbve PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(setbve PROPERTIES SOVERSION ${PROJECT_VERSION_MAJOR})

if(NOT SETBVE_PROGRAM)
  return()
endif()

# What is made of a run file.
add_library(setbve_results STATIC
  check/baseline.cc
  check/bend.cc
  check/check.cc
  diff/conclude.cc
  diff/confirm.cc
  diff/exercise.cc
  diff/findings.cc
  diff/leads.cc
  diff/idle_lines.cc
  diff/page.cc
  diff/trial_runner.cc
  diff/region.cc
  diff/telling.cc
  diff/unexercised.cc
  diff/verdict.cc
  check/guards.cc
  results/picks.cc
  export/comparison.cc
  results/excerpt.cc
  results/glyphs.cc
  results/literals.cc
  results/page.cc
  results/pair_json.cc
  results/repeat.cc
  results/report.cc
  results/run_kinds.cc
  export/study_csv.cc
  results/summary.cc
  results/sweeps.cc
  export/table_export.cc)
target_link_libraries(setbve_results PUBLIC setbve_store setbve_subjects)
setbve_embed(setbve_results
  D3 ${SETBVE_D3}
  Style results/web/style.css
  ChartsScript results/web/charts.js
  CommonScript results/web/common.js
  CourseScript results/web/course.js
  DiffScript results/web/diff.js
  DifferenceScript results/web/difference.js
  DrawingScript results/web/drawing.js
  FollowScript results/web/follow.js
  LinksScript results/web/links.js
  LiveScript results/web/live.js
  NumbersScript results/web/numbers.js
  OutcomesScript results/web/outcomes.js
  ProjectScript results/web/project.js
  ProjectDiffScript results/web/project_diff.js
  ReportScript results/web/report.js
  ScalingScript results/web/scaling.js
  ScanScript results/web/scan.js
  SourceScript results/web/source.js
  SpaceScript results/web/space.js)

add_library(setbve_campaign STATIC
  campaign/campaign.cc
  review/explain.cc
  review/history.cc
  campaign/open_run.cc
  review/replay.cc
  review/review.cc
  campaign/scaling.cc
  campaign/trends.cc
  review/scratch_users.cc
  review/undefined.cc
  cluster/exchange.cc
  cluster/link.cc
  cluster/ranks.cc)
target_link_libraries(setbve_campaign PUBLIC setbve_search setbve_results)
target_compile_definitions(setbve_campaign PUBLIC SETBVE_VERSION="${PROJECT_VERSION}")

add_library(setbve_scan STATIC
  scan/answer.cc
  scan/baselines.cc
  scan/folder.cc
  scan/ignore.cc
  scan/project.cc
  scan/restart.cc
  scan/scanner.cc
  scan/schedule.cc
  scan/slice.cc
  scan/standing.cc
  scan/team.cc
  scan/triage.cc
  scan/walk.cc
  scan/yield.cc)
target_link_libraries(setbve_scan PUBLIC setbve_campaign)

add_library(setbve_ci STATIC
  ci/changes.cc
  ci/comparisons.cc
  ci/diff_folder.cc
  ci/edited.cc
  ci/file_roles.cc
  ci/hunks.cc
  ci/junit.cc
  ci/markdown.cc
  ci/neighbours.cc
  ci/sheet.cc
  ci/sides.cc
  ci/targets.cc
  ci/uses.cc)
target_link_libraries(setbve_ci PUBLIC setbve_scan)

add_executable(setbve_program
  cli/bench.cc
  cli/call.cc
  cli/check.cc
  cli/ci_files.cc
  cli/compare.cc
  cli/config.cc
  cli/config_file.cc
  cli/diff.cc
  cli/diff_project.cc
  cli/export.cc
  cli/flags.cc
  cli/grammar.cc
  cli/input_files.cc
  cli/list.cc
  cli/main.cc
  cli/merge.cc
  cli/output.cc
  cli/own_files.cc
  cli/progress.cc
  cli/report.cc
  cli/run.cc
  cli/scan.cc
  cli/scan_folder.cc
  campaign/signals.cc
  cli/summary.cc
  cli/working_machine.cc
  service/disagreements.cc
  service/http_server.cc
  service/live_routes.cc
  service/metrics.cc
  service/scan_service.cc
  service/service.cc)
target_link_libraries(setbve_program PRIVATE
  setbve_ci CLI11::CLI11 PkgConfig::httplib PkgConfig::toml prometheus-cpp::core)
# CLI11's header takes longer to compile than all the other files together, and seldom changes.
set_source_files_properties(cli/config_file.cc cli/flags.cc service/http_server.cc
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_dependencies(setbve_program setbve_worker setbve_watcher setbve_finder)
set_target_properties(setbve_program PROPERTIES
  OUTPUT_NAME setbve RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_custom_command(TARGET setbve_program POST_BUILD VERBATIM
  COMMAND sh ${PROJECT_SOURCE_DIR}/cmake/man-page.sh $<TARGET_FILE:setbve_program> ${PROJECT_BINARY_DIR}/setbve.1)

if(TARGET PkgConfig::mpi)
  add_library(setbve_mpi MODULE cluster/mpi_link.cc)
  target_include_directories(setbve_mpi PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(setbve_mpi PRIVATE OMPI_SKIP_MPICXX)
  target_link_libraries(setbve_mpi PRIVATE PkgConfig::mpi)
  set_target_properties(setbve_mpi PROPERTIES
    PREFIX "" OUTPUT_NAME setbve-mpi LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(setbve_program setbve_mpi)
endif()
