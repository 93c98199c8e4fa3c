// Block 20 of a VBT: the modes that a board's maker adds to the ROM's own. Offsets count from the start of the file.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "edid/dtd.hpp"
#include "rompatch/edit.hpp"
#include "rompatch/vbt/resolution.hpp"
#include "rompatch/vbt/vbt.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

constexpr int kFirstOemModeNumber = 0x160;

struct OemMode {
  int index = 0;
  std::size_t offset = 0;
  std::size_t size = 0;
  std::uint8_t flags = 0;  // bit 0 VBIOS, bit 1 driver, bit 2 GOP; 0 in a free entry
  Resolution resolution;
  int refresh_hz = 0;
  std::optional<DecodedDtd> dtd;

  // Of three, for 8, 16 and 32 bits a pixel.
  [[nodiscard]] int first_vesa_number() const { return kFirstOemModeNumber + 3 * index; }
};

// Every entry of the block, used or free. `block` may be null.
std::vector<OemMode> read_oem_modes(ByteView file, const VbtBlock* block);

// The entry for a mode of that size: one that has the size already, so that a second patch takes no second entry; else
// the one whose VESA number is `replaced`; else the first that is free. Refuses where there is none.
std::size_t choose_oem_entry(const std::vector<OemMode>& modes, Resolution size, std::optional<int> replaced,
                             const std::string& file);

// Makes `mode` the panel's native mode, and adds the edit that does the same in `file`.
void write_oem_mode(ByteView file, int bdb_version, const Panel& panel, OemMode& mode, std::vector<Edit>& edits);

}  // namespace dtdgen
