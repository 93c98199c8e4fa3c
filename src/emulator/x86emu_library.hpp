// libx86emu, loaded when a ROM is first run. Debian has it only as a shared library, and linking to that would make
// every command pay for the dynamic loader, which takes longer than `compute` does.
#pragma once

// It defines macros with names as short as `u8`, so include this file last.
#include <x86emu.h>

namespace dtdgen::emulator {

struct X86emuLibrary {
  decltype(&x86emu_new) create;
  decltype(&x86emu_done) destroy;
  decltype(&x86emu_run) run;
  decltype(&x86emu_stop) stop;
  decltype(&x86emu_set_seg_register) set_seg_register;
  decltype(&x86emu_set_memio_handler) set_memio_handler;
  decltype(&x86emu_set_code_handler) set_code_handler;
  decltype(&x86emu_set_intr_handler) set_intr_handler;
  decltype(&x86emu_set_cpuid_handler) set_cpuid_handler;
  decltype(&x86emu_set_rdmsr_handler) set_rdmsr_handler;
  decltype(&x86emu_set_wrmsr_handler) set_wrmsr_handler;
};

// Throws a Failure where it cannot be loaded.
const X86emuLibrary& x86emu();

}  // namespace dtdgen::emulator
