# Assembles each build of the real-mode code, and writes the bytes as a C++ file. Takes NASM and OUTPUT.

function(assemble build source)
  execute_process(
    COMMAND ${NASM} -f bin -Werror -D${build} -o ${OUTPUT}.bin ${source}
    WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR}
    COMMAND_ERROR_IS_FATAL ANY)
  file(READ ${OUTPUT}.bin hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${hex})
  set(${build} ${bytes} PARENT_SCOPE)
endfunction()

foreach(build SMALL FULL SPLASH)
  assemble(${build} portrait_boot.asm)
endforeach()
assemble(OPTION_ROM splash_rom.asm)

file(WRITE ${OUTPUT} "#include \"rompatch/resident/assembled.hpp\"
dtdgen::Bytes dtdgen::assembled_portrait_boot(ResidentBuild build) {
  if (build == ResidentBuild::small) return {${SMALL}};
  if (build == ResidentBuild::full) return {${FULL}};
  return {${SPLASH}};
}
dtdgen::Bytes dtdgen::assembled_splash_rom() {
  return {${OPTION_ROM}};
}
")
