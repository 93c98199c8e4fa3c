dtdgen_layer(rompatch USES edid timing)

find_program(NASM nasm REQUIRED)
add_custom_command(
  OUTPUT resident_code.cpp
  COMMAND ${CMAKE_COMMAND} -DNASM=${NASM} -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/resident_code.cpp
          -P ${CMAKE_CURRENT_SOURCE_DIR}/resident/embed.cmake
  DEPENDS resident/portrait_boot.asm resident/splash_rom.asm resident/lock.inc resident/splash.inc resident/embed.cmake
  VERBATIM)
target_sources(dtdgen_rompatch PRIVATE resident_code.cpp)
