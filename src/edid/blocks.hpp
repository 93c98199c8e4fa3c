// An EDID as a row of 128-byte blocks. Each function takes at least a whole base block.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

// Where the number of extension blocks stands: in the base block, unless HDMI's override data block replaces it.
std::size_t extension_count_offset(ByteView edid);

// The offsets of the extension blocks that are both announced and present; with `tag`, of those of one kind. A dump
// of a whole EEPROM goes on after them, with filler or with the EDID again.
std::vector<std::size_t> extension_offsets(ByteView edid, std::optional<std::uint8_t> tag = {});

// The size that the EDID announces, in bytes.
std::size_t announced_size(ByteView edid);

// Sets the last byte of one block.
void set_checksum(std::span<std::uint8_t> block);

bool is_all_zero(ByteView bytes);
// Gives the bits of `mask` the values that they have in `bits`.
void set_bits(std::uint8_t& byte, int mask, int bits);

}  // namespace dtdgen
