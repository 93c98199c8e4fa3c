// Where things are in a CTA-861 extension block (CTA-861-G, section 7.5): data blocks, then DTDs, then padding.
// Each function takes one 128-byte block, and gives offsets in it.
#pragma once

#include <optional>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

std::vector<std::size_t> cta_dtd_offsets(ByteView block);

// Writes a DTD after the last one. False, with the block untouched, where there is no free room.
bool add_cta_dtd(std::span<std::uint8_t> block, ByteView dtd);

// Whether the block refers by its number to a DTD after the EDID's first `count`, as native or as preferred.
bool cta_names_dtd_after(ByteView block, std::size_t count);

// The highest TMDS clock, in steps of 5 MHz, in the data blocks of HDMI 1.4 and of HDMI 2. Empty where none is stated.
std::optional<std::size_t> cta_hdmi1_clock_offset(ByteView block);
std::optional<std::size_t> cta_hdmi2_clock_offset(ByteView block);

// The number of extension blocks in HDMI's EDID Extension Override Data Block.
std::optional<std::size_t> cta_extension_count_offset(ByteView block);

}  // namespace dtdgen
