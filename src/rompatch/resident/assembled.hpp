// The real-mode code as nasm makes it, with nothing filled in. embed.cmake writes these functions.
#pragma once

#include "support/bytes.hpp"

namespace dtdgen {

// The builds of portrait_boot.asm.
enum class ResidentBuild { small, full, splash };

// The table of its links follows the code.
Bytes assembled_portrait_boot(ResidentBuild build);

Bytes assembled_splash_rom();

}  // namespace dtdgen
