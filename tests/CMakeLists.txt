find_package(Catch2 REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB sources CONFIGURE_DEPENDS model/*.cpp text/*.cpp check/*.cpp sdp/*.cpp moments/*.cpp duals/*.cpp atomic/*.cpp
     provers/*.cpp api/*.cpp)
add_executable(atomopt_tests ${sources})
atomopt_configure(atomopt_tests)
atomopt_precompile(atomopt_tests support.hpp)
# The time goes to the library; optimizing the assertions would only slow the build.
target_compile_options(atomopt_tests PRIVATE -O0)
target_compile_definitions(atomopt_tests PRIVATE ATOMOPT_TESTS="${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(atomopt_tests PRIVATE atomopt atomopt::flint atomopt::mpfr Eigen3::Eigen fmt::fmt Catch2::Catch2WithMain)
# FLINT's macros would clash with the other tests of its folder.
set_source_files_properties(model/residue_test.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
foreach(folder model text check sdp moments duals atomic provers api)
  add_test(NAME ${folder} COMMAND atomopt_tests "[${folder}]" --warn NoAssertions)
endforeach()
# Valgrind cannot run a program that has the sanitizers.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Sanitize")
  find_program(ATOMOPT_VALGRIND valgrind REQUIRED)
  add_test(NAME narrow_long_double COMMAND ${ATOMOPT_VALGRIND} -q --tool=none $<TARGET_FILE:atomopt_tests> "[narrow]")
  set_tests_properties(narrow_long_double PROPERTIES ENVIRONMENT ATOMOPT_NARROW_LONG_DOUBLE=1)
endif()

add_test(NAME cli COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/commands_test.py)
add_test(NAME docs COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/docs_test.py)
add_test(NAME known COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/known/known_test.py)
add_test(NAME layout COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/layout_test.py)
add_test(NAME reference COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/reference/compare_with_pari.py
         --program $<TARGET_FILE:atomopt_program> --count 1000)
add_test(NAME round_numbers COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/reference/compare_with_pari.py
         --program $<TARGET_FILE:atomopt_program> --kind round --count 30000 --compared 3000)
add_test(NAME ratios COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/reference/compare_with_pari.py
         --program $<TARGET_FILE:atomopt_program> --kind ratios --count 4000)
add_test(NAME steep_matrices COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/reference/compare_with_pari.py
         --program $<TARGET_FILE:atomopt_program> --kind steep --count 500)
# Debian's mpmath belongs to Debian's Python.
find_program(ATOMOPT_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME functions COMMAND ${ATOMOPT_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/reference/compare_with_mpmath.py
         --program $<TARGET_FILE:atomopt_program> --count 1000 --seconds 3)
add_test(NAME special COMMAND ${ATOMOPT_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/reference/compare_special.py
         --program $<TARGET_FILE:atomopt_program>)
add_test(NAME control COMMAND ${ATOMOPT_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/reference/compare_control.py
         --program $<TARGET_FILE:atomopt_program>)
if(ATOMOPT_BUILD_PYTHON)
  add_test(NAME python COMMAND ${ATOMOPT_SYSTEM_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/python)
  add_test(NAME lists COMMAND ${ATOMOPT_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/reference/compare_lists.py --count 2000)
  add_test(NAME charts COMMAND ${ATOMOPT_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/reference/compare_charts.py --count 60)
  add_test(NAME systems COMMAND ${ATOMOPT_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/reference/compare_systems.py --count 140
           --states 16)
  add_test(NAME designs COMMAND ${ATOMOPT_SYSTEM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/reference/compare_designs.py --count 60)
  set_tests_properties(python lists charts systems designs PROPERTIES ENVIRONMENT
                       "PYTHONPATH=${PROJECT_BINARY_DIR}/python;ATOMOPT=$<TARGET_FILE:atomopt_program>")
endif()
set_tests_properties(cli docs known PROPERTIES ENVIRONMENT
                     "ATOMOPT=$<TARGET_FILE:atomopt_program>;ATOMOPT_BUILD_TYPE=$<CONFIG>")
