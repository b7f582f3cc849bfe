add_library(setbve_archive STATIC
  grid/arena.cc
  grid/leaders.cc
  grid/score_index.cc
  grid/shard.cc
  grid/weight_tree.cc
  ranking/candidate.cc
  ranking/census.cc
  edges/edge.cc
  edges/effect.cc
  edges/form.cc
  edges/wording.cc
  edges/keeping.cc
  edges/notes.cc
  ranking/novelty.cc
  edges/oddity.cc
  edges/profile.cc
  ranking/ranking.cc
  edges/rounding.cc
  edges/shape.cc
  ranking/failure_suspects.cc
  ranking/nonsense_suspects.cc
  ranking/number_suspects.cc
  ranking/step_suspects.cc
  ranking/suspects.cc
  ranking/text_suspects.cc
  ranking/thresholds.cc
  records/pair.cc
  records/pair_batch.cc
  run_info.cc
  scoring/descriptors.cc
  scoring/distance.cc
  scoring/scorer.cc)
target_link_libraries(setbve_archive PUBLIC setbve_suts absl::flat_hash_map absl::flat_hash_set)

set_source_files_properties(scoring/distance.cc scoring/scorer.cc
  PROPERTIES COMPILE_OPTIONS -funroll-loops)

if(NOT SETBVE_PROGRAM)
  return()
endif()

add_library(setbve_store STATIC
  store/block.cc
  store/info_json.cc
  store/merge.cc
  store/run_file.cc
  store/run_writer.cc
  store/sqlite.cc
  store/write_lock.cc)
target_link_libraries(setbve_store
  PUBLIC setbve_archive SQLiteCpp PRIVATE nlohmann_json::nlohmann_json PkgConfig::zstd)
