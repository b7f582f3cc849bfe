add_library(setbve_archive STATIC
  arena.cc
  descriptors.cc
  distance.cc
  kinds/candidate.cc
  kinds/edge.cc
  kinds/keeping.cc
  kinds/ranking.cc
  kinds/shape.cc
  leaders.cc
  pair.cc
  run_info.cc
  score_index.cc
  scorer.cc
  shard.cc
  weight_tree.cc)
target_link_libraries(setbve_archive PUBLIC setbve_suts absl::flat_hash_map absl::flat_hash_set)

set_source_files_properties(distance.cc scorer.cc PROPERTIES COMPILE_OPTIONS -funroll-loops)

if(NOT SETBVE_PROGRAM)
  return()
endif()

add_library(setbve_store STATIC
  regression/baseline.cc
  regression/google_test.cc
  regression/node_test.cc
  regression/picks.cc
  regression/pytest.cc
  regression/test_file.cc
  report/comparison.cc
  report/page.cc
  report/report.cc
  report/summary.cc
  store/block.cc
  store/csv_reader.cc
  store/info_json.cc
  store/merge.cc
  store/pair_json.cc
  store/run_file.cc
  store/seeds.cc
  store/sqlite.cc
  store/study_csv.cc
  store/table_export.cc)
target_link_libraries(setbve_store
  PUBLIC setbve_archive nlohmann_json::nlohmann_json SQLite::SQLite3
  PRIVATE setbve_subjects PkgConfig::zstd ${SETBVE_LIBCSV})
setbve_embed(setbve_store
  D3 ${SETBVE_D3}
  Style report/web/style.css
  CommonScript report/web/common.js
  LiveScript report/web/live.js
  ReportScript report/web/report.js
  ScalingScript report/web/scaling.js
  SpaceScript report/web/space.js)
