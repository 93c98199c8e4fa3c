# Assembles portrait_boot.asm in both sizes, and writes the bytes as a C++ file. Takes NASM and OUTPUT.

foreach(build FULL SMALL)
  execute_process(
    COMMAND ${NASM} -f bin -Werror -D${build} -o ${OUTPUT}.bin portrait_boot.asm
    WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR}
    COMMAND_ERROR_IS_FATAL ANY)
  file(READ ${OUTPUT}.bin hex HEX)
  string(REGEX REPLACE "(..)" "0x\\1," ${build} ${hex})
endforeach()
file(WRITE ${OUTPUT} "#include \"rompatch/resident/code.hpp\"
dtdgen::Bytes dtdgen::assembled_resident_code(bool is_small) {
  return is_small ? Bytes{${SMALL}} : Bytes{${FULL}};
}
")
