cmake_minimum_required(VERSION 3.22)
project(atomopt VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Proven global minima of functions of one variable under scalar and matrix inequalities")

option(ATOMOPT_BUILD_PROGRAM "Build the atomopt program" ${PROJECT_IS_TOP_LEVEL})
option(ATOMOPT_BUILD_PYTHON "Build the Python package in the folder python of the build" OFF)
option(ATOMOPT_BUILD_TESTS "Build the tests, the examples and the benchmarks" OFF)
option(ATOMOPT_BUILD_FUZZERS "Build the libFuzzer targets (needs Clang)" OFF)
option(ATOMOPT_UNITY "Compile each folder as one file: much faster from scratch, slower after one edit" ON)
option(ATOMOPT_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

# Settings for all of our own code. Includes are written from the root, such as "model/numbers/numbers.hpp".
function(atomopt_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # The checker's error bounds hold only for IEEE arithmetic, whatever flags an outer project sets. Without contraction,
  # every build rounds alike and so accepts the same proofs.
  target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off -fno-math-errno -fno-semantic-interposition
                         -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast
                         -Wnon-virtual-dtor -Woverloaded-virtual $<$<BOOL:${ATOMOPT_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 warns about sound std::string code (its bug 105651).
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ATOMOPT_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

function(atomopt_library target)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  add_library(${target} STATIC ${sources})
  atomopt_configure(${target})
endfunction()

# Every file would otherwise spend seconds on Boost and the standard library. Further arguments are further headers.
function(atomopt_precompile target)
  target_precompile_headers(${target} PRIVATE <atomopt/numbers.hpp> <fmt/format.h> <algorithm> <chrono> <complex>
                            <functional> <map> <memory> <optional> <set> <variant> ${ARGN})
endfunction()

# For folders that spend their time in libraries or on printing: more optimization would only slow the build.
# GCC 14 refuses a header that was precompiled at another level.
function(atomopt_optimize_less target)
  foreach(folder IN LISTS ARGN)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_cxx.cxx
                                PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1> SKIP_PRECOMPILE_HEADERS ON)
  endforeach()
endfunction()

atomopt_library(atomopt_model model/*/*.cpp model/enclosure/*/*.cpp text/*.cpp)
target_include_directories(atomopt_model PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_definitions(atomopt_model PRIVATE ATOMOPT_VERSION="${PROJECT_VERSION}")
target_link_libraries(atomopt_model PUBLIC Boost::headers atomopt::gmp
                      PRIVATE atomopt::arb atomopt::flint atomopt::mpfr fmt::fmt nlohmann_json::nlohmann_json)
atomopt_precompile(atomopt_model)

# What a user has to trust.
atomopt_library(atomopt_check check/*.cpp)
target_link_libraries(atomopt_check PUBLIC atomopt_model PRIVATE atomopt::mpfr nlohmann_json::nlohmann_json)

atomopt_library(atomopt sdp/*.cpp moments/*.cpp duals/*/*.cpp atomic/*.cpp provers/*.cpp provers/*/*.cpp api/*.cpp api/*/*.cpp)
# LAPACK stands before Ceres, which may bring a slower BLAS of its own.
target_link_libraries(atomopt PUBLIC atomopt_check PRIVATE atomopt::mpfr atomopt::qd LAPACK::LAPACK Ceres::ceres
                      Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
atomopt_precompile(atomopt <Eigen/Core>)
atomopt_optimize_less(atomopt api api/plot api/report moments)
# These instantiate much of Eigen, and would hold up every edit in their folders.
set_source_files_properties(duals/cover/polynomial_constraint.cpp sdp/solve_double_double.cpp sdp/solve_wide.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Its time is spent inside MPFR, so more optimization would only slow the build.
set_source_files_properties(sdp/solve_wide.cpp PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)
add_library(atomopt::atomopt ALIAS atomopt)
add_library(atomopt::check ALIAS atomopt_check)

if(ATOMOPT_BUILD_PROGRAM)
  atomopt_find(CLI11 libcli11-dev)
  file(GLOB program_sources CONFIGURE_DEPENDS cli/*.cpp)
  add_executable(atomopt_program ${program_sources})
  atomopt_configure(atomopt_program)
  target_link_libraries(atomopt_program PRIVATE atomopt CLI11::CLI11 fmt::fmt Threads::Threads)
  atomopt_optimize_less(atomopt_program cli)
  set_target_properties(atomopt_program PROPERTIES OUTPUT_NAME atomopt)
endif()

if(ATOMOPT_BUILD_PYTHON)
  add_subdirectory(python)
endif()
if(ATOMOPT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
if(ATOMOPT_BUILD_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/install.cmake)
endif()
