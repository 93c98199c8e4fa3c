#include <dlfcn.h>
#include <fmt/core.h>

#include "support/files.hpp"
#include "support/finding.hpp"

// Last: see the header.
#include "emulator/x86emu_library.hpp"

namespace dtdgen::emulator {
namespace {

// The release whose structures x86emu.h describes.
constexpr const char* kLibraryName = "libx86emu.so.3";

// A static program can load a shared library only beside the release of glibc that it was linked with. Beside
// another it may crash, so the system's is looked at first.
void require_own_glibc() {
#ifdef DTDGEN_SYSTEM_LIBC
  const std::string release = fmt::format("{}.{}", __GLIBC__, __GLIBC_MINOR__);
  const Bytes libc = file_exists(DTDGEN_SYSTEM_LIBC) ? read_file(DTDGEN_SYSTEM_LIBC, {64 * kMiB, "glibc"}) : Bytes();
  if (as_text(libc).find("release version " + release) != std::string_view::npos) return;
  fail("sim-no-library", {}, fmt::format("this build can load libx86emu only on a system with glibc {}", release),
       "build dtdgen on this system; the commands that run no ROM work as they are");
#endif
}

template <typename Function>
void look_up(void* library, const char* name, Function*& function) {
  function = reinterpret_cast<Function*>(dlsym(library, name));
  if (function == nullptr) fail("sim-no-library", {}, fmt::format("{} has no {}", kLibraryName, name));
}

X86emuLibrary load_library() {
  require_own_glibc();
  void* library = dlopen(kLibraryName, RTLD_NOW);
  if (library == nullptr) {
    fail("sim-no-library", {}, fmt::format("cannot load the emulator: {}", dlerror()),
         "install the package libx86emu3");
  }
  X86emuLibrary functions{};
  look_up(library, "x86emu_new", functions.create);
  look_up(library, "x86emu_done", functions.destroy);
  look_up(library, "x86emu_run", functions.run);
  look_up(library, "x86emu_stop", functions.stop);
  look_up(library, "x86emu_set_seg_register", functions.set_seg_register);
  look_up(library, "x86emu_set_memio_handler", functions.set_memio_handler);
  look_up(library, "x86emu_set_code_handler", functions.set_code_handler);
  look_up(library, "x86emu_set_intr_handler", functions.set_intr_handler);
  look_up(library, "x86emu_set_cpuid_handler", functions.set_cpuid_handler);
  look_up(library, "x86emu_set_rdmsr_handler", functions.set_rdmsr_handler);
  look_up(library, "x86emu_set_wrmsr_handler", functions.set_wrmsr_handler);
  return functions;
}

}  // namespace

const X86emuLibrary& x86emu() {
  static const X86emuLibrary library = load_library();
  return library;
}

}  // namespace dtdgen::emulator
