#include "cli/reports/resident_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "rompatch/resident/code.hpp"

namespace dtdgen {

std::string resident_text(ByteView file, const OptionRom& rom) {
  const auto code = find_resident_code(file, rom);
  if (!code) return {};
  return fmt::format(
      "  added code  portrait boot, {} bytes at {:#x}{}: centres mode {} in OEM mode {:#x}, and has the lock\n",
      code->size, rom.offset + code->offset, code->is_small ? " (the small build)" : "", name_of(code->mode()),
      code->oem_modes[0]);
}

Json resident_json(ByteView file, const OptionRom& rom) {
  const auto code = find_resident_code(file, rom);
  if (!code) return nullptr;
  return {{"offset", rom.offset + code->offset},
          {"size", code->size},
          {"small", code->is_small},
          {"modes", code->modes},
          {"width", code->width},
          {"height", code->height},
          {"pitch", code->layout.pitch},
          {"oem_modes", code->oem_modes}};
}

}  // namespace dtdgen
