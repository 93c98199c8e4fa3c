# Assembles a ROM twice: once to learn its checksum, and once with the last byte
# that makes the checksum right. Takes NASM, SOURCE, OUTPUT and, if the build has one, DEFINE.

function(assemble checksum)
  set(options -DCHECKSUM=${checksum})
  if(DEFINE)
    list(APPEND options -D${DEFINE})
  endif()
  execute_process(
    COMMAND ${NASM} -f bin -Werror ${options} -o ${OUTPUT} ${SOURCE}
    WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR}
    COMMAND_ERROR_IS_FATAL ANY)
endfunction()

assemble(0)
file(READ ${OUTPUT} hex HEX)
string(REGEX MATCHALL ".." bytes ${hex})
list(REMOVE_ITEM bytes 00)
set(checksum 0)
foreach(byte IN LISTS bytes)
  math(EXPR checksum "(${checksum} + 256 - 0x${byte}) % 256")
endforeach()
assemble(${checksum})
