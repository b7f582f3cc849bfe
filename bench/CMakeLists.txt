find_package(benchmark REQUIRED)

add_executable(micro micro.cc)
target_link_libraries(micro PRIVATE setbve_islands setbve_subjects benchmark::benchmark_main)

add_executable(contention contention.cc)
target_link_libraries(contention PRIVATE setbve_campaign)

add_executable(distinct distinct.cc)
target_link_libraries(distinct PRIVATE setbve_search setbve_subjects)
