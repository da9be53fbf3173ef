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
# Needed only to build against the library.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
    "libboost-dev, libceres-dev, libeigen3-dev, libflint-dev, libflint-arb-dev, libfmt-dev, libgmp-dev, libmpfr-dev, nlohmann-json3-dev")
include(CPack)
