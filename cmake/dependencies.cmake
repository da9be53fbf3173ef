# The libraries that atomopt links. The installed package includes this file too.
find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Ceres 2 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

# GMP, MPFR, FLINT and Arb ship no CMake packages. Further arguments are other names of the library.
function(atomopt_import name header)
  if(TARGET atomopt::${name})
    return()
  endif()
  find_path(ATOMOPT_${name}_INCLUDE ${header} REQUIRED)
  find_library(ATOMOPT_${name}_LIBRARY NAMES ${ARGN} ${name} REQUIRED)
  add_library(atomopt::${name} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(atomopt::${name} PROPERTIES IMPORTED_LOCATION ${ATOMOPT_${name}_LIBRARY}
                        INTERFACE_INCLUDE_DIRECTORIES ${ATOMOPT_${name}_INCLUDE})
endfunction()
atomopt_import(gmp gmp.h)
atomopt_import(mpfr mpfr.h)
atomopt_import(flint flint/flint.h)
# From version 3 on, FLINT includes Arb.
if(EXISTS ${ATOMOPT_flint_INCLUDE}/flint/arb.h)
  atomopt_import(arb flint/arb.h flint)
else()
  atomopt_import(arb arb.h flint-arb)
endif()
