# The zip for Windows. It is laid out like the source, so that the manual's links lead somewhere.
set(root ${PROJECT_SOURCE_DIR})
install(TARGETS dtdgen DESTINATION .)
install(DIRECTORY ${root}/panels ${root}/schema ${root}/docs ${CMAKE_FIND_ROOT_PATH}/licences DESTINATION .)
install(FILES ${root}/README.md ${root}/CONTRIBUTING.md ${root}/LICENSE DESTINATION .)

set(CPACK_GENERATOR ZIP)
set(CPACK_PACKAGE_FILE_NAME dtdgen-${PROJECT_VERSION}-windows-x64)
set(CPACK_INCLUDE_TOPLEVEL_DIRECTORY OFF)  # Explorer's "Extract All" makes a folder itself
set(CPACK_STRIP_FILES ON)
include(CPack)
