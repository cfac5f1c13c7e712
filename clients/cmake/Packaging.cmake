# What `cmake --install` and CPack deliver. Everything finds the rest from its own place, so the
# tree can be moved, and build/ has the same shape.
include(CMakePackageConfigHelpers)

set(here ${CMAKE_CURRENT_LIST_DIR})
configure_file(${here}/SmeltConfig.cmake lib/cmake/Smelt/SmeltConfig.cmake COPYONLY)
write_basic_package_version_file(lib/cmake/Smelt/SmeltConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion)
block()
  set(link_mode -no-pie)
  configure_file(${here}/smelt-runtime.pc.in lib/pkgconfig/smelt-runtime.pc @ONLY)
  set(suffix -pie)
  set(build_flag " --pie")
  set(link_mode -pie)
  configure_file(${here}/smelt-runtime.pc.in lib/pkgconfig/smelt-runtime-pie.pc @ONLY)
endblock()

install(TARGETS smelt smeltd DESTINATION bin)
install(TARGETS smelt_runtime DESTINATION lib/smelt)
install(FILES ${PROJECT_BINARY_DIR}/lib/smelt/libsmelt-start.a DESTINATION lib/smelt)
install(DIRECTORY runtime/basis runtime/include runtime/libraries ${PROJECT_BINARY_DIR}/lib/smelt/bin
        DESTINATION lib/smelt)
install(DIRECTORY ${PROJECT_BINARY_DIR}/lib/cmake ${PROJECT_BINARY_DIR}/lib/pkgconfig
        DESTINATION lib)
install(DIRECTORY clients/bazel clients/emacs clients/neovim DESTINATION share/smelt)
install(DIRECTORY docs/ DESTINATION share/doc/smelt)
# Where Debian's tools look for it.
install(FILES docs/licences.md DESTINATION share/doc/smelt RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME smelt)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Incremental whole-program compiler for Standard ML")
set(CPACK_PACKAGE_DESCRIPTION "Smelt compiles Standard ML to x86-64 from a daemon that redoes only
what an edit affects, and explains why each call was or was not inlined.")
set(CPACK_PACKAGE_CONTACT "The Smelt project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# For programs with C files, and for libraries.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gcc | c-compiler, libc6-dev, libgmp-dev")
include(CPack)
