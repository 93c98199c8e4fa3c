cmake_minimum_required(VERSION 3.22)
project(dtdgen VERSION 0.3.0 LANGUAGES C CXX
        DESCRIPTION "Compute LCD panel timings and patch them into Intel video BIOSes")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

# The libraries' headers cost more to compile than the sources do, so a folder's files are compiled together.
option(CMAKE_UNITY_BUILD "Compile the files of each folder together" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

option(DTDGEN_WERROR "Treat compiler warnings as errors" "$ENV{DTDGEN_WERROR}")
option(DTDGEN_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(DTDGEN_FUZZ "Build the libFuzzer targets; needs clang and DTDGEN_SANITIZE" OFF)
option(DTDGEN_TESTS "Build the tests" ON)

include(cmake/Layers.cmake)
include(cmake/Static.cmake)

file(GLOB layer_lists CONFIGURE_DEPENDS src/*/CMakeLists.txt)
foreach(list IN LISTS layer_lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()

if(WIN32)
  add_subdirectory(packaging/windows)
else()
  add_subdirectory(packaging)
endif()

if(DTDGEN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
