find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)
# Debian's packages belong to this interpreter, which may not be the first on the path.
find_program(SETBVE_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
set(SETBVE_STUDY ${PROJECT_SOURCE_DIR}/../shared/study CACHE PATH
    "The study's published results. Tests that need them are skipped if they are missing.")

function(add_test_program name label)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE GTest::gmock GTest::gtest_main rapidcheck)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST
    PROPERTIES LABELS ${label} ENVIRONMENT RC_PARAMS=seed=1)
endfunction()

add_test_program(unit_tests unit
  archive/grid/grid_test.cc
  archive/records/pair_batch_test.cc
  archive/edges/effect_test.cc
  archive/edges/shape_test.cc
  archive/ranking/ranking_test.cc
  archive/scoring/scorer_test.cc
  archive/store/store_test.cc
  archive/scoring/study_test.cc
  engine/ci/account_test.cc
  engine/cluster/exchange_test.cc
  engine/campaign/placement_test.cc
  engine/campaign/schedule_test.cc
  engine/diff/region_test.cc
  engine/review/trial_run_test.cc
  engine/scan/turns_test.cc
  fuzz/corpus_test.cc
  fuzz/parsers.cc
  islands/paper/emitters_test.cc
  islands/auto/breaks_test.cc
  islands/auto/cells_test.cc
  islands/auto/watch_share_test.cc
  islands/auto/puzzles_test.cc
  suts/binding/seeds_test.cc
  suts/isolation/rationing_test.cc
  suts/languages/literals_test.cc
  suts/values/narrowing_test.cc
  suts/subject/result_test.cc
  suts/values/structured_test.cc
  suts/values/value_test.cc
  suts/versions/agreement_test.cc)
target_link_libraries(unit_tests PRIVATE setbve_ci setbve::setbve)
target_compile_definitions(unit_tests PRIVATE
  SETBVE_STUDY="${SETBVE_STUDY}" SETBVE_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus")

# These use plain threads: Debian's oneTBB gives ThreadSanitizer false reports.
add_test_program(thread_tests threads islands/threads_test.cc)
target_link_libraries(thread_tests PRIVATE setbve_islands setbve_subjects)

add_test_program(git_tests unit suts/versions/old_tree_test.cc)
target_link_libraries(git_tests PRIVATE setbve_subjects)

# It stands beside the workers, as the program does.
add_test_program(watch_tests unit
  suts/languages/gap_test.cc suts/languages/native/render_test.cc suts/languages/native/watch_test.cc)
target_link_libraries(watch_tests PRIVATE setbve_subjects)
add_dependencies(watch_tests setbve_worker setbve_watcher)
set_target_properties(watch_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_test_program(wire_tests unit suts/isolation/wire_test.cc)
target_link_libraries(wire_tests PRIVATE setbve_subjects)
target_compile_definitions(wire_tests PRIVATE SETBVE_TEST_PYTHON="${SETBVE_TEST_PYTHON}")
add_dependencies(wire_tests setbve_program)
set_target_properties(wire_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(SETBVE_FUZZ)
  add_executable(fuzz_parsers fuzz/parsers.cc)
  target_link_libraries(fuzz_parsers PRIVATE setbve_campaign -fsanitize=fuzzer)
endif()

# End to end, on the real program.
file(GLOB_RECURSE scripts RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  add_test(NAME ${script} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMAND ${SETBVE_TEST_PYTHON} -B -m pytest -q -rs -p no:cacheprovider -p no:hypothesispytest ${script})
  set_tests_properties(${script} PROPERTIES
    COST 1 # The long tests start first.
    ENVIRONMENT "SETBVE=$<TARGET_FILE:setbve_program>;SETBVE_STUDY=${SETBVE_STUDY}"
    SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in ")
endforeach()
