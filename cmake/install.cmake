# A relocatable tree, and a Debian package of it.
include(CMakePackageConfigHelpers)

# All that is installed, without the tests and benchmarks. The program brings its helpers.
add_custom_target(setbve_installable)
add_dependencies(setbve_installable setbve setbve_program)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/setbve)
install(TARGETS setbve EXPORT setbve INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY engine/include/setbve suts/languages/native/include/setbve TYPE INCLUDE)
install(EXPORT setbve NAMESPACE setbve:: FILE setbve-config.cmake DESTINATION ${package_dir})
write_basic_package_version_file(setbve-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/setbve-config-version.cmake DESTINATION ${package_dir})

install(TARGETS setbve_program)
install(TARGETS setbve_worker setbve_watcher setbve_finder
  DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/setbve)
if(TARGET setbve_mpi)
  install(TARGETS setbve_mpi DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/setbve)
endif()
install(FILES ${PROJECT_BINARY_DIR}/setbve.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES deploy/completion.bash RENAME setbve
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs deploy TYPE DOC PATTERN completion.bash EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The setbve maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Searches a C, C++, Python or JavaScript function for boundaries.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libclang-common-16-dev) # The headers that libclang reads.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, python3, nodejs, node-typescript, esbuild")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, prometheus")
include(CPack)
