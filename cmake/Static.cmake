# Start-up is most of a run, and loading the shared C++ libraries most of start-up, so those are linked in,
# as are the two packers. libc and libx86emu are always shared.
include(CMakeDependentOption)
cmake_dependent_option(DTDGEN_STATIC "Link the C++ libraries into dtdgen" ON "NOT DTDGEN_SANITIZE" OFF)

# dtdgen_library(VARIABLE ARCHIVE TARGET)
# Sets VARIABLE to what is linked for a library: its static archive in a static build, and TARGET otherwise.
function(dtdgen_library variable archive target)
  if(DTDGEN_STATIC)
    find_library(${variable}_ARCHIVE ${archive})
    if(NOT ${variable}_ARCHIVE)
      message(FATAL_ERROR "There is no ${archive} here; configure with -DDTDGEN_STATIC=OFF")
    endif()
    set(target ${${variable}_ARCHIVE})
  endif()
  set(${variable} ${target} PARENT_SCOPE)
endfunction()
