#include "cli/reports/resident_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "rompatch/resident/code.hpp"
#include "rompatch/resident/room.hpp"
#include "rompatch/resident/splash_rom.hpp"

namespace dtdgen {
namespace {

std::string logo_line(const StoredLogo& logo) {
  return fmt::format("  boot logo   {}, in {} bytes, for a panel of {}\n", name_of(logo.packed),
                     logo.packed.bytes.size(), name_of(logo.panel));
}

}  // namespace

std::string resident_text(ByteView file, const OptionRom& rom) {
  if (const auto logo = logo_of_splash_rom(file, rom)) return logo_line(*logo);
  const auto code = find_resident_code(file, rom);
  if (!code) return {};
  const std::string text = fmt::format(
      "  added code  portrait boot{}, {} bytes at {:#x}{}: centres mode {} in OEM mode {:#x}, and has the lock\n",
      code->is_outdated ? " of dtdgen 0.2.0" : "", code->size, rom.offset + code->offset,
      code->is_small() ? " (the small build)" : "", name_of(code->mode()), code->oem_modes[0]);
  return code->logo ? text + logo_line(*code->logo) : text;
}

Json stored_logo_json(const Image& image, const OptionRom& rom) {
  const auto code = find_resident_code(image.bytes, rom);
  const auto logo = code ? code->logo : logo_of_splash_rom(image.bytes, rom);
  if (!logo) return nullptr;
  const PackedLogo& packed = logo->packed;
  const std::size_t room = code ? room_for_logo(image, rom) : room_in_splash_rom();
  return {{"width", packed.width},
          {"height", packed.height},
          {"colours", packed.colours},
          {"size", packed.bytes.size()},
          {"room_left", room - std::min(room, packed.bytes.size())},
          {"panel_width", logo->panel.width},
          {"panel_height", logo->panel.height}};
}

Json resident_json(ByteView file, const OptionRom& rom) {
  const auto code = find_resident_code(file, rom);
  if (!code) return nullptr;
  return {{"offset", rom.offset + code->offset},
          {"size", code->size},
          {"small", code->is_small()},
          {"outdated", code->is_outdated},
          {"modes", code->modes},
          {"width", code->width},
          {"height", code->height},
          {"pitch", code->layout.pitch},
          {"oem_modes", code->oem_modes}};
}

}  // namespace dtdgen
