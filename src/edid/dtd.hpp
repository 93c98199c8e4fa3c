// The 18-byte detailed timing descriptor (EDID 1.4, section 3.10.2), which Intel's VBT uses too.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "support/bytes.hpp"
#include "support/finding.hpp"
#include "timing/datasheet.hpp"
#include "timing/field.hpp"
#include "timing/timing.hpp"

namespace dtdgen {

constexpr std::size_t kDtdSize = 18;
using Dtd = std::array<std::uint8_t, kDtdSize>;

// The clock that a DTD holds for `khz`: the nearest step of 10 kHz.
int dtd_clock_khz(int khz);

// Every value that a DTD cannot hold. A size of 0x0 means "not stated".
std::vector<Misfit> dtd_misfits(const Timing& timing, SizeMm size = {});

// With digital separate sync and no borders. Throws std::out_of_range if there is a misfit: nothing is masked.
Dtd encode_dtd(const Timing& timing, SizeMm size = {});

// These two change the DTD at the start of `bytes` to values that fit it. The first keeps the size and the
// stereo mode, and the kind of sync while the polarities stay; it clears interlace and the borders.
void set_dtd_timing(std::span<std::uint8_t> bytes, const Timing& timing);
void set_dtd_size(std::span<std::uint8_t> bytes, SizeMm size);

// Reports a panel's misfits with `severity`, or else the rounding of its clock. True if it fits.
bool check_dtd(const Datasheet& sheet, const Timing& timing, Severity severity, Findings& findings);

struct DecodedDtd {
  Timing timing;  // as the bytes have it: borders are not taken out, and an interlaced one counts a field's lines
  SizeMm size;
  int horizontal_border = 0;
  int vertical_border = 0;
  std::uint8_t flags = 0;  // byte 17; the polarities are its bits 1 and 2, whatever kind of sync it names

  [[nodiscard]] bool is_interlaced() const { return (flags & 0x80) != 0; }
  [[nodiscard]] bool is_stereo() const { return (flags & 0x60) != 0; }
  [[nodiscard]] bool has_separate_sync() const { return (flags & 0x18) == 0x18; }
};

// Of the first 18 bytes. Empty where the clock is 0, which marks a display descriptor or an unused entry.
std::optional<DecodedDtd> decode_dtd(ByteView bytes);

}  // namespace dtdgen
