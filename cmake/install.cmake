# cmake --install, find_package(atomopt), and a .deb through CPack.
include(CMakePackageConfigHelpers)
set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/atomopt)

set_target_properties(atomopt_model PROPERTIES EXPORT_NAME model)
set_target_properties(atomopt_check PROPERTIES EXPORT_NAME check)
install(TARGETS atomopt atomopt_check atomopt_model EXPORT atomoptTargets)
install(EXPORT atomoptTargets NAMESPACE atomopt:: DESTINATION ${package_directory})
write_basic_package_version_file(atomoptConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/atomoptConfig.cmake cmake/dependencies.cmake ${PROJECT_BINARY_DIR}/atomoptConfigVersion.cmake
        DESTINATION ${package_directory})
install(DIRECTORY include/atomopt TYPE INCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
if(ATOMOPT_BUILD_PROGRAM)
  install(TARGETS atomopt_program)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The atomopt maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Left to itself, the dependency on OpenBLAS admits the serial one, which is not safe for the threads of other programs.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libopenblas0-pthread | libopenblas0-openmp")
# Needed only to build against the library.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    libboost-dev libceres-dev libeigen3-dev libflint-dev "libflint-arb-dev | libflint-dev (>= 3)" libfmt-dev libgmp-dev
    libmpfr-dev libopenblas-pthread-dev libqd-dev nlohmann-json3-dev)
list(JOIN CPACK_DEBIAN_PACKAGE_RECOMMENDS ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)
include(CPack)
