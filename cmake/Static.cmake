# Start-up is most of a run, and the dynamic loader most of start-up, so the binary is static where the system allows.
# It still loads libx86emu on demand, of which the linker warns; src/emulator/x86emu_library.cpp has the check for that.
include(CheckCSourceRuns)
include(CMakeDependentOption)
include(CMakePushCheckState)

find_file(SYSTEM_LIBC libc.so.6 PATHS /lib/${CMAKE_LIBRARY_ARCHITECTURE} /lib64 /lib NO_DEFAULT_PATH)
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LINK_OPTIONS -static-pie)
check_c_source_runs("#include <dlfcn.h>
  int main(void) { return !__GLIBC_PREREQ(2, 34) || !dlopen(\"libx86emu.so.3\", RTLD_NOW); }" STATIC_CAN_LOAD)
cmake_pop_check_state()
cmake_dependent_option(DTDGEN_STATIC "Link dtdgen statically" ON "STATIC_CAN_LOAD;SYSTEM_LIBC;NOT DTDGEN_SANITIZE" OFF)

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
