# Compiler settings, and the function from which each folder of src/ makes its target.

add_compile_definitions(_GLIBCXX_ASSERTIONS)
if(DTDGEN_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

if(DTDGEN_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

set(DTDGEN_WARNINGS -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
                    -Wnon-virtual-dtor -Wimplicit-fallthrough -Wno-missing-field-initializers)
if(DTDGEN_WERROR)
  list(APPEND DTDGEN_WARNINGS -Werror)
endif()

# dtdgen_layer(NAME [USES layer...] [LIBRARIES library...] [WITHOUT file...])
# Makes the library dtdgen_NAME from every .cpp file in and below the current folder, but main.cpp and WITHOUT.
function(dtdgen_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;LIBRARIES;WITHOUT")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  foreach(file main.cpp ${arg_WITHOUT})
    list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  endforeach()
  list(TRANSFORM arg_USES PREPEND dtdgen_)
  add_library(dtdgen_${name} STATIC ${sources})
  target_include_directories(dtdgen_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src)
  target_compile_options(dtdgen_${name} PRIVATE ${DTDGEN_WARNINGS})
  target_link_libraries(dtdgen_${name} PUBLIC ${arg_USES} PRIVATE ${arg_LIBRARIES})
  set_property(GLOBAL APPEND PROPERTY DTDGEN_LAYERS ${name})
endfunction()
