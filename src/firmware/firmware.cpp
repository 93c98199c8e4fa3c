#include "firmware/firmware.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rompatch/chip.hpp"
#include "rompatch/target.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// By its PCI class, by the mark that an ISA ROM has for the same purpose, or by its VBT.
bool is_video_rom(ByteView rom, const OptionRom& header) {
  if (flash::find(rom, "$VBT")) return true;
  if (!header.pci) return has_signature(rom, 0x1e, "IBM");
  const std::size_t class_at = read_u16(rom, 0x18) + std::size_t{0x0e};
  const unsigned pci_class = holds(rom, class_at, 2) ? read_u16(rom, class_at) : 0;
  return pci_class >> 8U == 0x03 || pci_class == 0x0001 || chip_of(header) != nullptr;
}

// With the EFI images that belong to it.
std::size_t rom_end(ByteView run, OptionRom rom) {
  while (rom.pci && !rom.pci->is_last && rom.pci->length >= rom.length) {
    const auto next = parse_option_rom(run, rom.offset + rom.pci->length);
    if (!next || next->is_x86()) break;
    rom = *next;
  }
  return rom.offset + rom.present;
}

// A ROM that is stored shorter than its header says ends in its neighbour's bytes, which its checksum would overwrite.
bool may_end_early(const Image& image) {
  if (image.roms.empty() || image.roms[0].is_truncated() || image.roms[0].sum == 0) return false;
  const OptionRom& rom = image.roms[0];
  return !ends_in_padding(image.bytes, rom) || (image.roms.size() > 1 && rom.contains(image.roms[1].offset));
}

class PartFinder {
 public:
  explicit PartFinder(const std::string& file) : file_(file) {}

  void search(const flash::Module& holder, ByteView run) {
    std::size_t done = 0;
    for (auto at = flash::find(run, "\x55\xaa"); at; at = flash::find(run, "\x55\xaa", std::max(*at + 1, done))) {
      const auto rom = parse_option_rom(run, *at);
      if (!rom) continue;
      if (rom->pci) limit(++roms_, 4 * kMostStructures, "option ROMs");
      if (!is_video_rom(run.subspan(*at, rom->present), *rom)) continue;
      add_vbts(holder, run.subspan(done, *at - done));
      done = rom_end(run, *rom);
      add(holder, run.subspan(*at, done - *at));
    }
    add_vbts(holder, run.subspan(done));
  }

  std::vector<VideoPart> parts;

 private:
  void add_vbts(const flash::Module& holder, ByteView run) {
    std::size_t done = 0;
    for (auto at = flash::find(run, "$VBT"); at; at = flash::find(run, "$VBT", std::max(*at + 1, done))) {
      if (!has_bdb(run, *at)) continue;
      const ByteView vbt = run.subspan(*at, std::min(parse_vbt(run, *at).size, run.size() - *at));
      done = *at + vbt.size();
      add(holder, vbt);
    }
  }

  void add(const flash::Module& holder, ByteView bytes) {
    limit(parts.size() + 1, kMostStructures, "video ROMs and VBTs");
    Image image = scan_image(bytes, fmt::format("{} (part {})", file_, parts.size()));
    if (image.is_empty()) return;
    const bool has_table = !find_targets(image).empty();
    std::optional<flash::Obstacle> obstacle = flash::obstacle_to(holder, bytes);
    if (!obstacle && may_end_early(image)) {
      obstacle = {
          flash::Obstacle::Kind::damaged,
          "its checksum is wrong and its end holds other data, so it may be stored shorter than its header says"};
    }
    parts.push_back({parts.size(), &holder, std::move(image), has_table, std::move(obstacle)});
  }

  void limit(std::size_t count, std::size_t most, std::string_view kind) const {
    if (count <= most) return;
    refuse("image-too-complex", {file_}, fmt::format("the image holds more than {} {}", most, kind),
           "cut out the one that is meant, and work on that");
  }

  const std::string& file_;
  std::size_t roms_ = 0;
};

}  // namespace

const OptionRom* VideoPart::rom() const {
  return image.roms.empty() || image.roms.front().offset != 0 ? nullptr : &image.roms.front();
}

const std::vector<VideoPart>& Firmware::parts() const {
  if (parts_) return *parts_;
  PartFinder finder(tree.file);
  flash::for_each_run(tree.root(), [&](const flash::Module& holder, ByteView run) { finder.search(holder, run); });
  return parts_.emplace(std::move(finder.parts));
}

Image Firmware::plain_image() const {
  Image image = scan_image(bytes(), tree.file);
  const auto is_compressed = [&](std::size_t offset) { return flash::module_at(tree.root(), offset).is_compressed(); };
  std::erase_if(image.roms, [&](const OptionRom& rom) { return is_compressed(rom.offset); });
  std::erase_if(image.vbts, [&](const ParsedVbt& vbt) { return is_compressed(vbt.header.offset); });
  std::erase_if(image.tables, [&](const IegdTable& table) { return is_compressed(table.offset); });
  return image;
}

void warn_of_unread(const Firmware& firmware, Findings& findings) {
  flash::warn_of_short_dump(firmware.tree, findings);
  const flash::Module* first = nullptr;
  long long count = 0;
  for (const flash::Module& module : firmware.tree.modules) {
    if (!module.unread.empty() && count++ == 0) first = &module;
  }
  if (first == nullptr) return;
  findings.warning(
      "flash-unread", {firmware.tree.file},
      fmt::format("{} cannot be read{}: {}", flash::title_of(*first),
                  count > 1 ? fmt::format(", nor {}", counted(count - 1, "more module")) : "", first->unread),
      "a video ROM or VBT in there is neither listed nor patched; look with the vendor's tool");
}

}  // namespace dtdgen
