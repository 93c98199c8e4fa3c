#include "emulator/boot/rom.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <vector>

#include "rompatch/image.hpp"
#include "rompatch/resident/room.hpp"
#include "rompatch/vbt/boot_settings.hpp"
#include "rompatch/vbt/port_choice.hpp"
#include "support/text.hpp"

namespace dtdgen::emulator {
namespace {

const ParsedVbt* vbt_in(const Image& image, const OptionRom& rom) {
  const auto found =
      std::ranges::find_if(image.vbts, [&](const ParsedVbt& vbt) { return rom.contains(vbt.header.offset); });
  return found == image.vbts.end() ? nullptr : &*found;
}

std::optional<GraphicsDevice> device_for(const Image& image, const OptionRom& rom) {
  const ParsedVbt* vbt = vbt_in(image, rom);
  return device_of(rom, vbt != nullptr ? &vbt->header : nullptr);
}

std::string list_roms(const std::vector<OptionRom>& roms) {
  std::vector<std::string> parts;
  parts.reserve(roms.size());
  for (const OptionRom& rom : roms) parts.push_back(fmt::format("{:#x} ({})", rom.offset, device_name(rom)));
  return join(parts, ", ");
}

[[noreturn]] void refuse_without_rom(const Image& image) {
  require_contents(image);
  refuse("sim-no-rom", {image.file},
         fmt::format("the file holds {} but no option ROM, so there is no code to run",
                     image.vbts.empty() ? "timing records" : "a VBT"),
         "`dtdgen inspect --panel` compares a table with a panel file");
}

// Where no ROM has a model, the first that holds x86 code is the one whose refusal says most.
const OptionRom& choose_rom(const Image& image, std::optional<std::size_t> at) {
  if (image.roms.empty()) refuse_without_rom(image);
  if (at) {
    if (const OptionRom* rom = image.rom_around(*at)) return *rom;
    refuse("sim-no-rom", {image.file}, fmt::format("there is no option ROM at {:#x}", *at),
           "the file has one at " + list_roms(image.roms));
  }
  std::vector<OptionRom> runnable;
  std::ranges::copy_if(image.roms, std::back_inserter(runnable),
                       [&](const OptionRom& rom) { return device_for(image, rom).has_value(); });
  if (runnable.size() > 1) {
    refuse("sim-several-roms", {image.file},
           fmt::format("the file holds {} video ROMs: at {}", runnable.size(), list_roms(runnable)),
           "choose one with --at");
  }
  const auto chosen = runnable.empty() ? std::ranges::find_if(image.roms, &OptionRom::is_x86)
                                       : std::ranges::find(image.roms, runnable.front().offset, &OptionRom::offset);
  return chosen == image.roms.end() ? image.roms.front() : *chosen;
}

std::optional<RomFlag> flag_at(const OptionRom& rom, std::size_t offset, std::uint8_t mask) {
  return rom.contains(offset) ? std::optional(RomFlag{offset - rom.offset, mask}) : std::nullopt;
}

std::vector<VesaMode> modes_in_use(const std::vector<OemMode>& entries) {
  std::vector<VesaMode> modes;
  for (const OemMode& entry : entries) {
    if (entry.flags == 0) continue;
    int number = entry.first_vesa_number();
    for (const int bits : {8, 16, 32})
      modes.push_back({number++, entry.resolution.width, entry.resolution.height, bits});
  }
  return modes;
}

}  // namespace

Rom load_rom(ByteView bytes, const std::string& file, std::optional<std::size_t> at, Findings& findings) {
  const Image image = scan_image(bytes, file);
  const OptionRom& chosen = choose_rom(image, at);
  if (!chosen.is_x86()) {
    refuse("sim-no-rom", {file},
           fmt::format("the ROM at {:#x} holds EFI or other code; the emulator runs only a legacy x86 video BIOS",
                       chosen.offset));
  }
  require_whole(chosen, file);
  const ParsedVbt* vbt = vbt_in(image, chosen);
  const auto device = device_for(image, chosen);
  if (!device) {
    refuse("sim-no-model", {file},
           fmt::format("the emulator cannot run this ROM: it has no model of its device, {}{}", device_name(chosen),
                       vbt != nullptr ? ", " + printable(vbt->header.platform) : ""),
           "it models " + modelled_chips());
  }
  check_rom(chosen, file, findings);
  check_resident_code(bytes, chosen, file, findings);

  Rom rom{file, chosen.offset, slice(bytes, chosen.offset, chosen.length), *device};
  rom.can_move = chosen.pci.value().revision >= 3;
  rom.resident = find_resident_code(bytes, chosen);
  rom.takes_added_mode = takes_added_mode(image, chosen);
  rom.takes_portrait_boot = takes_portrait_boot(image, chosen);
  if (vbt == nullptr) return rom;
  if (edp_port_of(bytes, vbt->header) == 'D') warn_of_lvds_strap(image, vbt->header, findings);
  rom.image = bytes;
  rom.vbt = std::make_shared<ParsedVbt>(*vbt);
  if (!vbt->panels.slots.empty()) rom.edid_flag = flag_at(chosen, vbt->panels.options_offset, kPreferEdidBit);
  rom.oem_modes = modes_in_use(vbt->panels.oem_modes);
  return rom;
}

VesaMode find_oem_mode(const Rom& rom, int number) {
  std::vector<std::string> names;
  for (const VesaMode& mode : rom.oem_modes) {
    if (mode.number == number) return mode;
    names.push_back(dtdgen::name_of(mode));
  }
  std::string help;
  if (!names.empty()) {
    help = "it has " + join(names, ", ");
  } else if (rom.takes_added_mode) {
    help = "'dtdgen patch --add-mode' adds one to a stock ROM";
  }
  refuse("sim-no-mode", {rom.file}, fmt::format("the ROM has no OEM mode {:#x}", number), help);
}

}  // namespace dtdgen::emulator
