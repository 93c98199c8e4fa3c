// One timing record of IEGD and EMGD: igd_display_info_t (EMGD 1.18, igd_mode.h).
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "support/bytes.hpp"
#include "timing/centre_pan.hpp"
#include "timing/field.hpp"
#include "timing/timing.hpp"

namespace dtdgen {

struct IegdLayout {
  std::string_view name;
  std::size_t size;
  std::size_t clock_at;  // the ten positions and the mode number follow the clock
  std::size_t flags_at;  // the two offsets follow the flags; then a pointer and reserved words, which are never touched
  bool is_measured;      // seen in a real file, not inferred from the C declaration
};

inline constexpr std::array<IegdLayout, 3> kIegdLayouts = {{
    {"padded52", 52, 8, 36, true},   // 32-bit code
    {"packed48", 48, 6, 32, false},  // 16-bit code with a far pointer
    {"packed46", 46, 6, 32, false},  // 16-bit code with a near pointer
}};

constexpr std::uint32_t kIegdNative = 0x20000;
constexpr std::uint32_t kIegdHsyncPositive = 0x4000000;
constexpr std::uint32_t kIegdVsyncPositive = 0x8000000;
constexpr std::uint32_t kIegdInterlaced = 0x80000000;

struct IegdRecord {
  int width = 0;
  int height = 0;
  int refresh_hz = 0;
  int pixel_clock_khz = 0;
  Registers registers;
  int mode_number = 0;
  std::uint32_t flags = 0;
  int x_offset = 0;
  int y_offset = 0;

  [[nodiscard]] bool is_native() const { return (flags & kIegdNative) != 0; }
  // A centre-pan hint: marked native, but with a size that is not the one that its blanking leaves.
  [[nodiscard]] bool is_hint() const;
};

// Empty where the bytes at `offset` are no consistent timing. This is what tells a record from anything else.
std::optional<IegdRecord> parse_iegd_record(ByteView file, std::size_t offset, const IegdLayout& layout);
// `old`, a whole record, with the new values in it.
Bytes encode_iegd_record(const IegdRecord& record, ByteView old, const IegdLayout& layout);

std::vector<Misfit> iegd_misfits(const Timing& timing);
// As the application note has them: refresh, mode number and offsets are 0.
IegdRecord native_record(const Timing& native);
IegdRecord hint_record(const Timing& native, const CentrePan& hint);

// With the record's size as the active area, so a border counts as porch. Not for a hint.
Timing timing_of(const IegdRecord& record);
std::vector<NamedValue> fields_of(const IegdRecord& record);

}  // namespace dtdgen
