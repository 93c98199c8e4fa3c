find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

file(GLOB layers RELATIVE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/src/*)
list(REMOVE_ITEM layers cli)
dtdgen_layer(cli USES ${layers} LIBRARIES CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)
set_property(SOURCE commands.cpp PROPERTY COMPILE_DEFINITIONS DTDGEN_VERSION="${PROJECT_VERSION}")

# The binary finds the catalogue by its own place: where it is installed, or by a link beside it in the build folder.
include(GNUInstallDirs)
file(RELATIVE_PATH catalogue ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/dtdgen/panels)
set_property(SOURCE catalogue.cpp PROPERTY COMPILE_DEFINITIONS DTDGEN_CATALOGUE="${catalogue}")
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/panels ${PROJECT_BINARY_DIR}/dtdgen-panels SYMBOLIC)

add_executable(dtdgen main.cpp)
target_compile_options(dtdgen PRIVATE ${DTDGEN_WARNINGS})
target_link_libraries(dtdgen PRIVATE dtdgen_cli)
set_target_properties(dtdgen PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(DTDGEN_STATIC)
  target_link_options(dtdgen PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections,--as-needed)
endif()

# Packed relocations are fewer pages to read at start-up. The loader has to know them too, as glibc's does from 2.36 on.
if(NOT CMAKE_CROSSCOMPILING)
  include(CheckSourceRuns)
  set(CMAKE_REQUIRED_LINK_OPTIONS LINKER:-z,pack-relative-relocs)
  check_source_runs(CXX "int main() {}" DTDGEN_HAS_PACKED_RELOCATIONS)
  if(DTDGEN_HAS_PACKED_RELOCATIONS)
    target_link_options(dtdgen PRIVATE ${CMAKE_REQUIRED_LINK_OPTIONS})
  endif()
endif()
