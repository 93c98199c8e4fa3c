find_path(X86EMU_INCLUDE_DIR x86emu.h REQUIRED)
find_library(X86EMU_LIBRARY x86emu REQUIRED)
dtdgen_layer(emulator USES rompatch timing LIBRARIES ${X86EMU_LIBRARY})
target_include_directories(dtdgen_emulator SYSTEM PRIVATE ${X86EMU_INCLUDE_DIR})
# x86emu.h defines macros with names as short as `u8`.
set_property(SOURCE pc/cpu.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
