// A firmware file with all its video ROMs and VBTs, packed or not. This joins src/flash, which knows nothing of panels,
// to src/rompatch, which knows nothing of packing.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "flash/tree.hpp"
#include "rompatch/image.hpp"

namespace dtdgen {

// A video ROM, or a VBT that lies in none.
struct VideoPart {
  std::size_t number = 0;
  const flash::Module* holder = nullptr;
  Image image;  // of its own bytes, under the name "FILE (part N)"
  bool has_table = false;
  std::optional<flash::Obstacle> obstacle;

  [[nodiscard]] const OptionRom* rom() const;
  [[nodiscard]] const Vbt* vbt() const { return image.vbts.empty() ? nullptr : &image.vbts.front().header; }
  [[nodiscard]] const flash::Module* packed_in() const { return flash::packed_around(*holder); }
};

using VideoParts = std::vector<const VideoPart*>;

class Firmware {
 public:
  Firmware(ByteView bytes, const std::string& file) : tree(flash::read_tree(bytes, file)) {}

  // Whether it is a flash image or an update that was recognised as one.
  [[nodiscard]] bool is_flash() const { return !tree.family.empty() || !tree.wrappers.empty(); }
  // In the order of the file. They are looked for at the first call.
  [[nodiscard]] const std::vector<VideoPart>& parts() const;
  // What the file holds as it lies there, without what only shows through a packed stream.
  [[nodiscard]] Image plain_image() const;

  const flash::Tree tree;

 private:
  mutable std::optional<std::vector<VideoPart>> parts_;
};

// Warns of the modules that could not be unpacked, any of which may hold a further part.
void warn_of_unread(const Firmware& firmware, Findings& findings);

// Why these cannot all be copies of one board's panel table, if they cannot.
std::optional<std::string> why_not_copies(const VideoParts& parts);

// The parts in groups of the same bytes.
std::vector<VideoParts> group_identical(const VideoParts& parts);

// "ROM Intel 8086:27a2 CALISTOGA", "VBT CALISTOGA"
std::string name_of(const VideoPart& part);
// "AMI module 29h, at +0x20 of the LH5 stream at 0x6b654"
std::string place_of(const VideoPart& part);
// "part 0", "parts 0, 1 and 2"
std::string numbers_of(const VideoParts& parts);
// A line for each, for the help of a finding: "--part 0: ROM ..., in ..."
std::string list_of(const VideoParts& parts);

}  // namespace dtdgen
