/* Stands in for Linux's <sys/io.h>, through which libx86emu can pass a ROM's port accesses on to the host.
   dtdgen never lets it: the emulator handles every access itself. With this file the code for it is not even there.
   A read gives all ones, as an empty bus does, and a write does nothing. */
#pragma once

#define inb(port) 0xffU
#define inw(port) 0xffffU
#define inl(port) 0xffffffffU
#define outb(value, port) ((void)0)
#define outw(value, port) ((void)0)
#define outl(value, port) ((void)0)
