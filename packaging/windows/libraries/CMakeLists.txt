# Builds the libraries of dtdgen.exe, and installs them where the project's own find_package() calls find them.
# SOURCES is a folder with the unpacked upstream tarballs, each under the name of Debian's source package.
cmake_minimum_required(VERSION 3.22)
project(dtdgen_windows_libraries LANGUAGES C CXX)

set(CMAKE_BUILD_TYPE Release)
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG -w")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG -w")
set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)  # so that the variables below set the libraries' options
set(BUILD_SHARED_LIBS OFF)
set(BUILD_TESTING OFF)

# install_package(PACKAGE TARGET [DEFINITION...])
# Lets find_package(PACKAGE) find the installed headers as TARGET.
function(install_package package target)
  file(CONFIGURE OUTPUT ${package}Config.cmake @ONLY CONTENT [[
add_library(@target@ INTERFACE IMPORTED)
target_include_directories(@target@ INTERFACE "@CMAKE_INSTALL_PREFIX@/include")
target_compile_definitions(@target@ INTERFACE @ARGN@)
]])
  install(FILES ${PROJECT_BINARY_DIR}/${package}Config.cmake DESTINATION lib/cmake/${package})
endfunction()

function(install_licence library file)
  install(FILES ${file} DESTINATION licences RENAME ${library}.txt)
endfunction()

set(YAML_CPP_BUILD_CONTRIB OFF)
set(YAML_CPP_BUILD_TESTS OFF)
set(YAML_CPP_BUILD_TOOLS OFF)
add_subdirectory(${SOURCES}/yaml-cpp yaml-cpp)
set_target_properties(yaml-cpp PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)  # a quarter of the time
install(TARGETS yaml-cpp)
install(DIRECTORY ${SOURCES}/yaml-cpp/include/ TYPE INCLUDE)
install_package(yaml-cpp yaml-cpp::yaml-cpp)
install_licence(yaml-cpp ${SOURCES}/yaml-cpp/LICENSE)

set(PUGIXML_NO_XPATH ON)
add_subdirectory(${SOURCES}/pugixml pugixml)
install_licence(pugixml ${SOURCES}/pugixml/LICENSE.md)

# Only the library, without the xz programs.
set(XZ_NLS OFF)
add_subdirectory(${SOURCES}/xz-utils xz EXCLUDE_FROM_ALL)
set_target_properties(liblzma PROPERTIES EXCLUDE_FROM_ALL OFF)
# Each of its 80 files includes windows.h through this header, which takes longer than the file itself.
target_precompile_headers(liblzma PRIVATE ${SOURCES}/xz-utils/src/common/mythread.h)
install(FILES $<TARGET_FILE:liblzma> TYPE LIB RENAME liblzma.a)
install(DIRECTORY ${SOURCES}/xz-utils/src/liblzma/api/ TYPE INCLUDE FILES_MATCHING PATTERN *.h)
install_licence(liblzma ${SOURCES}/xz-utils/COPYING)

file(GLOB lz4_sources ${SOURCES}/lz4/lib/*.c)
add_library(lz4 ${lz4_sources})
install(TARGETS lz4)
install(DIRECTORY ${SOURCES}/lz4/lib/ TYPE INCLUDE FILES_MATCHING PATTERN lz4*.h)
install_licence(liblz4 ${SOURCES}/lz4/lib/LICENSE)

file(GLOB x86emu_sources ${SOURCES}/libx86emu/*.c)
add_library(x86emu ${x86emu_sources})
target_include_directories(x86emu PRIVATE no_ports)
install(TARGETS x86emu)
install(FILES ${SOURCES}/libx86emu/include/x86emu.h TYPE INCLUDE)
install_licence(libx86emu ${SOURCES}/libx86emu/LICENSE)

# The header-only libraries are copied from Debian's packages, because /usr/include itself would hide MinGW's headers.
foreach(folder CLI doctest fmt nlohmann stb)
  install(DIRECTORY /usr/include/${folder} TYPE INCLUDE)
endforeach()
install_package(CLI11 CLI11::CLI11)
install_package(doctest doctest::doctest)
install_package(fmt fmt::fmt-header-only FMT_HEADER_ONLY=1)
install_package(nlohmann_json nlohmann_json::nlohmann_json)

install_licence(CLI11 /usr/share/doc/libcli11-dev/copyright)
install_licence(fmt /usr/share/doc/libfmt-dev/copyright)
install_licence(nlohmann-json /usr/share/doc/nlohmann-json3-dev/copyright)
install_licence(stb /usr/share/doc/libstb-dev/copyright)
install_licence(gcc-runtime /usr/share/doc/gcc-mingw-w64-base/copyright)
install_licence(mingw-w64-runtime /usr/share/doc/mingw-w64-common/copyright)
