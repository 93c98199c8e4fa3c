// A firmware file with all its video ROMs and VBTs, compressed or not. This joins src/flash, which knows nothing of
// panels, to src/rompatch, which knows nothing of packing.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flash/tree.hpp"
#include "rompatch/image.hpp"

namespace dtdgen {

// A video ROM, or a VBT that lies in none. These are what --part numbers.
struct VideoPart {
  std::size_t number = 0;
  const flash::Module* holder = nullptr;
  Image image;  // of its own bytes, under the name "FILE (part N)"
  bool has_table = false;
  std::optional<flash::Obstacle> obstacle;

  [[nodiscard]] const OptionRom* rom() const;
  [[nodiscard]] const Vbt* vbt() const { return image.vbts.empty() ? nullptr : &image.vbts.front().header; }
  [[nodiscard]] const flash::Module* compressed_in() const { return flash::compressed_around(*holder); }

  [[nodiscard]] bool is_rom() const { return rom() != nullptr; }
  [[nodiscard]] bool is_standalone_vbt() const { return rom() == nullptr; }
  [[nodiscard]] bool is_compressed() const { return compressed_in() != nullptr; }
  // False for the ROM of a graphics card or of another vendor's chip, which dtdgen only lists.
  [[nodiscard]] bool has_table_or_vbt() const { return has_table || vbt() != nullptr; }
};

using VideoParts = std::vector<const VideoPart*>;

class Firmware {
 public:
  Firmware(ByteView bytes, const std::string& file) : tree(flash::read_tree(bytes, file)) {}

  [[nodiscard]] ByteView bytes() const { return tree.root().content; }
  // Whether it is a flash image or an update that was recognised as one.
  [[nodiscard]] bool is_flash() const { return !tree.family.empty() || !tree.wrappers.empty(); }
  // In the order of the file. They are looked for at the first call.
  [[nodiscard]] const std::vector<VideoPart>& parts() const;
  // What the file holds as it lies there, without what only shows through a compressed stream.
  [[nodiscard]] Image plain_image() const;
  // In the file, of a part that is not compressed.
  [[nodiscard]] std::size_t offset_of(const VideoPart& part) const {
    return flash::offset_in(bytes(), part.image.bytes);
  }

  const flash::Tree tree;

 private:
  mutable std::optional<std::vector<VideoPart>> parts_;
};

// Warns of the modules that could not be unpacked, any of which may hold a further part.
void warn_of_unread(const Firmware& firmware, Findings& findings);

}  // namespace dtdgen
