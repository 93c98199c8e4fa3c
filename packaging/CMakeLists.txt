# What is installed, and the Debian package of it.
include(GNUInstallDirs)

add_executable(describe_commands describe_commands.cpp completions.cpp man_page.cpp)
target_compile_options(describe_commands PRIVATE ${DTDGEN_WARNINGS})
target_link_libraries(describe_commands PRIVATE dtdgen_cli)
add_custom_command(
  OUTPUT dtdgen.1 dtdgen.1.gz dtdgen.bash _dtdgen
  COMMAND describe_commands
  COMMAND gzip --best --no-name --keep --force dtdgen.1
  DEPENDS describe_commands
  VERBATIM)
add_custom_target(man_and_completions ALL DEPENDS dtdgen.1.gz dtdgen.bash _dtdgen)

set(generated ${CMAKE_CURRENT_BINARY_DIR})
set(root ${PROJECT_SOURCE_DIR})
install(TARGETS dtdgen)
install(FILES ${generated}/dtdgen.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/dtdgen.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME dtdgen)
# Debian's zsh looks in vendor-completions under /usr, and every zsh in site-functions under /usr/local.
install(FILES ${generated}/_dtdgen DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
install(FILES ${generated}/_dtdgen DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
install(DIRECTORY ${root}/panels ${root}/schema DESTINATION ${CMAKE_INSTALL_DATADIR}/dtdgen)
install(DIRECTORY ${root}/docs TYPE DOC)
install(FILES ${root}/README.md ${root}/CONTRIBUTING.md ${root}/LICENSE copyright TYPE DOC)
# So that the manual's links to these two lead somewhere.
foreach(folder panels schema)
  file(CREATE_LINK ../../dtdgen/${folder} ${generated}/${folder} SYMBOLIC)
  install(FILES ${generated}/${folder} TYPE DOC)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The dtdgen authors")
set(CPACK_PACKAGE_DESCRIPTION
    "dtdgen reads a panel's datasheet values, computes its native timing and the
centre-pan hint for portrait boot screens, patches them into a video BIOS or a
VBT, and runs the result in an emulator.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
