# Cross-compiles for 64-bit Windows with Debian's MinGW-w64. scripts/package-windows sets CMAKE_FIND_ROOT_PATH to the
# folder that libraries/ was installed in.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_RC_COMPILER x86_64-w64-mingw32-windres)

# Linux's headers and libraries must never be found.
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(CMAKE_SYSTEM_PREFIX_PATH /)

# yaml-cpp's headers expect a DLL unless told otherwise, and a folder compiled as one file has too many sections for
# the usual object format.
set(CMAKE_CXX_FLAGS_INIT "-DYAML_CPP_STATIC_DEFINE -Wa,-mbig-obj")
# No DLL but Windows's own, the 8 MiB stack that Linux gives, and the same file from the same source.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-static -Wl,--stack,0x800000,--no-insert-timestamp")
