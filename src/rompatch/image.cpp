#include "rompatch/image.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace dtdgen {
namespace {

constexpr std::size_t kVbtPointer = 0x1a;  // in the header of Intel's ROMs

void limit_parts(std::size_t count, std::string_view kind, const std::string& file) {
  if (count <= kMostStructures) return;
  refuse("image-too-complex", {file}, fmt::format("the file holds more than {} {}", kMostStructures, kind),
         "cut out the one that is meant, and work on that");
}

template <typename Visit>
void for_each_match(ByteView bytes, std::string_view signature, Visit visit) {
  const std::string_view text = as_text(bytes);
  for (std::size_t at = text.find(signature); at != std::string_view::npos; at = text.find(signature, at + 1))
    visit(at);
}

// A broken VBT still counts where one is expected, so that its fault is named.
bool is_vbt_expected(const Image& image, std::size_t offset) {
  const OptionRom* rom = image.rom_around(offset);
  return offset == 0 || (rom != nullptr && holds(image.bytes, rom->offset + kVbtPointer, 2) &&
                         rom->offset + read_u16(image.bytes, rom->offset + kVbtPointer) == offset);
}

}  // namespace

const OptionRom* Image::rom_around(std::size_t offset) const {
  const auto rom =
      std::find_if(roms.rbegin(), roms.rend(), [&](const OptionRom& each) { return each.contains(offset); });
  return rom == roms.rend() ? nullptr : &*rom;
}

Image scan_image(ByteView bytes, const std::string& file) {
  Image image{file, bytes};
  for_each_match(bytes, "\x55\xaa", [&](std::size_t at) {
    if (const auto rom = parse_option_rom(bytes, at)) image.roms.push_back(*rom);
    limit_parts(image.roms.size(), "option ROMs", file);
  });
  for_each_match(bytes, "$VBT", [&](std::size_t at) {
    if (!has_bdb(bytes, at) && !is_vbt_expected(image, at)) return;
    const Vbt vbt = parse_vbt(bytes, at);
    image.vbts.push_back({vbt, parse_vbt_panels(bytes, vbt)});
    limit_parts(image.vbts.size(), "VBTs", file);
  });
  for (const OptionRom& rom : image.roms) {
    if (auto table = find_chips_table(bytes, rom)) image.chips_tables.push_back(std::move(*table));
  }
  image.tables = find_iegd_tables(bytes, kMostStructures);
  limit_parts(image.tables.size(), "timing tables", file);
  return image;
}

void require_contents(const Image& image) {
  if (!image.is_empty()) return;
  refuse("unknown-image", {image.file},
         image.bytes.empty() ? "the file is empty" : "the file holds no option ROM, VBT or IEGD timing table",
         "a system BIOS mostly holds its video BIOS compressed: extract that first");
}

void check_rom(const OptionRom& rom, const std::string& file, Findings& findings) {
  if (!rom.is_x86() || rom.is_truncated()) return;
  if (rom.sum != 0) {
    findings.warning(
        "rom-checksum", {file},
        fmt::format("the checksum of the ROM at {:#x} is wrong as it came: its bytes add up to {:#04x}, not 0",
                    rom.offset, rom.sum),
        "a copy taken from memory, or an edited one, is often so; a damaged one is too");
  }
  if (rom.pci && rom.pci->length != rom.length) {
    findings.warning(
        "rom-length", {file},
        fmt::format(
            "the header of the ROM at {:#x} says {} bytes and its PCI data {}; the checksum covers the header's length",
            rom.offset, rom.length, rom.pci->length),
        "a ROM shrinks and changes itself as it starts, so this may be a copy from memory: flash only "
        "one that came from the flash chip");
  }
}

void check_vbt(const Vbt& vbt, const std::string& file, Findings& findings) {
  if (vbt.sum != 0) {
    findings.note(
        "vbt-checksum", {file},
        fmt::format("the checksum of the VBT at {:#x} is wrong as it came, as that of most real ones is", vbt.offset));
  }
  if (!vbt.list_fault.empty()) {
    findings.warning(
        "vbt-corrupt-block", {file},
        fmt::format("in the VBT at {:#x}, {}; the blocks from there on are not read", vbt.offset, vbt.list_fault));
  }
}

}  // namespace dtdgen
