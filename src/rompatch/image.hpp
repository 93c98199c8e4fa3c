// A firmware file, recognised by its content: an option ROM, a bare VBT, or anything that holds them uncompressed.
// target.hpp picks the one place in it that a command works on.
#pragma once

#include <string>
#include <vector>

#include "rompatch/chips/table.hpp"
#include "rompatch/iegd/table.hpp"
#include "rompatch/option_rom.hpp"
#include "rompatch/vbt/panels.hpp"
#include "rompatch/vbt/vbt.hpp"
#include "support/files.hpp"
#include "support/finding.hpp"

namespace dtdgen {

constexpr SizeLimit kImageLimit = {128 * kMiB, "a firmware image"};
constexpr std::size_t kMostStructures = 256;  // of each kind

struct ParsedVbt {
  Vbt header;
  VbtPanels panels;
};

struct Image {
  std::string file;  // for messages
  ByteView bytes;    // not owned
  std::vector<OptionRom> roms;
  std::vector<ParsedVbt> vbts;
  std::vector<IegdTable> tables;
  std::vector<ChipsTable> chips_tables;

  [[nodiscard]] bool is_empty() const { return roms.empty() && vbts.empty() && tables.empty(); }
  // The innermost ROM that `offset` lies in, or null.
  [[nodiscard]] const OptionRom* rom_around(std::size_t offset) const;
};

Image scan_image(ByteView bytes, const std::string& file);

// Refuses an image in which nothing was recognised.
void require_contents(const Image& image);

// What is odd about a part as it came: its checksum, its lengths, its list of blocks.
void check_rom(const OptionRom& rom, const std::string& file, Findings& findings);
void check_vbt(const Vbt& vbt, const std::string& file, Findings& findings);

}  // namespace dtdgen
