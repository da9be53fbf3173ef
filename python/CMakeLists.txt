# The package, ready to import from this folder of the build. pip names its own Python_EXECUTABLE; otherwise the
# system's Python comes first, since Debian's NumPy belongs to it.
find_program(Python_EXECUTABLE python3 HINTS /usr/bin)
atomopt_find(Python python3-dev 3.10 COMPONENTS Interpreter Development.Module)
atomopt_find(pybind11 pybind11-dev CONFIG)

Python_add_library(atomopt_python MODULE WITH_SOABI gil.cpp native.cpp)
atomopt_configure(atomopt_python)
target_link_libraries(atomopt_python PRIVATE atomopt pybind11::headers)
set_target_properties(atomopt_python PROPERTIES OUTPUT_NAME _native CXX_VISIBILITY_PRESET hidden
                      LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/atomopt)

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} atomopt/*.py)
foreach(module IN LISTS modules)
  configure_file(${module} ${module} COPYONLY)
endforeach()
