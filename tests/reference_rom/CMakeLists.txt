# The reference ROM, its builds with the other table layouts, and its builds with a fault each; and the stock-like ROM.

find_program(NASM nasm REQUIRED)
set(sources reference.asm stock.asm caller.inc record.inc table.inc display.inc modes.inc assemble.cmake)
set(roms)

function(add_reference_rom name define)
  string(REGEX MATCH "^[a-z]+" source ${name})
  set(rom ${PROJECT_BINARY_DIR}/${name}.rom)
  add_custom_command(
    OUTPUT ${rom}
    COMMAND ${CMAKE_COMMAND} -DNASM=${NASM} -DSOURCE=${source}.asm -DOUTPUT=${rom} -DDEFINE=${define}
            -P ${CMAKE_CURRENT_SOURCE_DIR}/assemble.cmake
    DEPENDS ${sources}
    VERBATIM)
  set(roms ${roms} ${rom} PARENT_SCOPE)
endfunction()

add_reference_rom(stock "")
add_reference_rom(reference "")
add_reference_rom(reference-46 RECORD_SIZE=46)
add_reference_rom(reference-52 RECORD_SIZE=52)
add_reference_rom(reference-fault-mode-set FAULT_MODE_SET)
add_reference_rom(reference-fault-framebuffer FAULT_FRAMEBUFFER)
add_reference_rom(reference-fault-unlock FAULT_UNLOCK)
add_reference_rom(reference-fault-shift FAULT_SHIFT)

add_custom_target(reference_rom ALL DEPENDS ${roms})
