find_package(fmt REQUIRED)
file(GLOB windows_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} system_windows.cpp windows/*.cpp)
if(WIN32)
  dtdgen_layer(support WITHOUT system_linux.cpp)
  # windows.h defines macros with names as common as `ERROR`.
  set_property(SOURCE ${windows_sources} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
else()
  dtdgen_layer(support WITHOUT ${windows_sources})
endif()
# Debian has no static fmt, and its shared one would load libstdc++ after all.
target_link_libraries(dtdgen_support PUBLIC $<IF:$<BOOL:${DTDGEN_STATIC}>,fmt::fmt-header-only,fmt::fmt>)
