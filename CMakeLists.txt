cmake_minimum_required(VERSION 3.25)
project(setbve VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Finds the inputs where a function changes its behaviour")

option(SETBVE_TESTS "Build the tests" OFF)
option(SETBVE_BENCHMARKS "Build the benchmarks' helpers" OFF)
option(SETBVE_WARNINGS_AS_ERRORS "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS ON) # The standard library knows __int128 only with these.

# Without contraction, a seed gives the same run whichever instructions a processor has.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math)
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options(-Wno-restrict) # GCC 12 sees overlap in every "text" + std::string.
endif()
set(CMAKE_COMPILE_WARNING_AS_ERROR ${SETBVE_WARNINGS_AS_ERRORS})

find_package(absl REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(prometheus-cpp REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(ffi REQUIRED IMPORTED_TARGET libffi)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
pkg_check_modules(xxhash REQUIRED libxxhash) # Its header alone.
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)

find_file(SETBVE_D3 d3.min.js PATHS /usr/share/nodejs/d3/dist REQUIRED DOC "D3 version 5")

find_library(SETBVE_LIBCSV csv REQUIRED)

include(GNUInstallDirs)
include(cmake/embed.cmake)
add_subdirectory(suts)
add_subdirectory(archive)
add_subdirectory(islands)
add_subdirectory(engine)

if(SETBVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SETBVE_BENCHMARKS)
  add_subdirectory(bench)
endif()
