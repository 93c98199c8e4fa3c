#include "edid/dtd.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "support/number.hpp"

namespace dtdgen {
namespace {

constexpr std::string_view kDtdName = "an 18-byte DTD";
constexpr int kMostDtdKhz = 655'350;
constexpr int kMostDtdMm = 4095;

// EDID 1.4, table 3.21. The back porch has no field: it is what the blanking leaves.
constexpr std::array<FieldLimit, 8> kDtdLimits = {{
    {{Direction::horizontal, AxisPart::active}, 4095},
    {{Direction::horizontal, AxisPart::blanking}, 4095},
    {{Direction::horizontal, AxisPart::front_porch}, 1023},
    {{Direction::horizontal, AxisPart::sync}, 1023},
    {{Direction::vertical, AxisPart::active}, 4095},
    {{Direction::vertical, AxisPart::blanking}, 4095},
    {{Direction::vertical, AxisPart::front_porch}, 63},
    {{Direction::vertical, AxisPart::sync}, 63},
}};

// EDID 1.4, table 3.22.
constexpr int kDigitalSeparateSync = 0x18;
constexpr int kVsyncPositive = 0x04;
constexpr int kHsyncPositive = 0x02;
constexpr int kStereoBits = 0x61;
constexpr int kInterlaced = 0x80;

constexpr std::size_t kDtdSizeAt = 12;
constexpr std::size_t kDtdBordersAt = 15;
constexpr std::size_t kDtdFlagsAt = 17;

// Two 12-bit values: their low bytes, then their high nibbles in one byte.
void write_pair(std::span<std::uint8_t> dtd, std::size_t at, int first, int second) {
  write_uint(dtd, at, 1, first & 0xff);
  write_uint(dtd, at + 1, 1, second & 0xff);
  write_uint(dtd, at + 2, 1, (first >> 8) << 4 | second >> 8);
}

}  // namespace

int dtd_clock_khz(int khz) {
  return static_cast<int>(divide_rounded(khz, 10) * 10);
}

std::vector<Misfit> dtd_misfits(const Timing& timing, SizeMm size) {
  std::vector<Misfit> misfits = misfits_of(timing, kDtdLimits, kDtdName);
  if (timing.pixel_clock_khz > kMostDtdKhz || timing.pixel_clock_khz < 10) {
    misfits.push_back({Misfit::Of::pixel_clock,
                       {},
                       fmt::format("pixel clock is {}; {} holds 0.01 to {}", mhz_text(timing.pixel_clock_khz), kDtdName,
                                   mhz_text(kMostDtdKhz))});
  }
  if (size.width > kMostDtdMm || size.height > kMostDtdMm) {
    misfits.push_back({Misfit::Of::size,
                       {},
                       fmt::format("size is {}x{} mm; {} holds at most {} mm a side", size.width, size.height, kDtdName,
                                   kMostDtdMm)});
  }
  return misfits;
}

Dtd encode_dtd(const Timing& timing, SizeMm size) {
  if (const auto misfits = dtd_misfits(timing, size); !misfits.empty()) throw std::out_of_range(misfits[0].message);
  const Axis& h = timing.horizontal;
  const Axis& v = timing.vertical;
  Dtd dtd{};
  write_uint(dtd, 0, 2, dtd_clock_khz(timing.pixel_clock_khz) / 10);
  write_pair(dtd, 2, h.active, h.blanking());
  write_pair(dtd, 5, v.active, v.blanking());
  write_uint(dtd, 8, 1, h.front_porch & 0xff);
  write_uint(dtd, 9, 1, h.sync & 0xff);
  write_uint(dtd, 10, 1, (v.front_porch & 0xf) << 4 | (v.sync & 0xf));
  write_uint(dtd, 11, 1, (h.front_porch >> 8) << 6 | (h.sync >> 8) << 4 | (v.front_porch >> 4) << 2 | v.sync >> 4);
  write_pair(dtd, kDtdSizeAt, size.width, size.height);
  write_uint(dtd, kDtdFlagsAt, 1,
             kDigitalSeparateSync | (v.polarity == Polarity::positive ? kVsyncPositive : 0) |
                 (h.polarity == Polarity::positive ? kHsyncPositive : 0));
  return dtd;
}

void set_dtd_timing(std::span<std::uint8_t> bytes, const Timing& timing) {
  const int old_flags = read_u8(bytes, kDtdFlagsAt);
  const Dtd dtd = encode_dtd(timing);
  std::copy_n(dtd.begin(), kDtdSizeAt, bytes.begin());
  write_uint(bytes, kDtdBordersAt, 2, 0);
  const bool keeps_polarities = ((old_flags ^ dtd[kDtdFlagsAt]) & (kHsyncPositive | kVsyncPositive)) == 0;
  write_uint(bytes, kDtdFlagsAt, 1,
             keeps_polarities ? old_flags & ~kInterlaced : (old_flags & kStereoBits) | dtd[kDtdFlagsAt]);
}

void set_dtd_size(std::span<std::uint8_t> bytes, SizeMm size) {
  write_pair(bytes, kDtdSizeAt, size.width, size.height);
}

bool check_dtd(const Datasheet& sheet, const Timing& timing, Severity severity, Findings& findings) {
  const std::vector<Misfit> misfits = dtd_misfits(timing, sheet.size_mm.value_or(SizeMm{}));
  report_misfits("dtd-field-range", severity, misfits, sheet,
                 "modeline, dts and VBT block 58 (BDB 229 on) have no such limit", findings);
  const int held = dtd_clock_khz(timing.pixel_clock_khz);
  if (misfits.empty() && held != timing.pixel_clock_khz) {
    findings.note("dtd-clock-rounded", sheet.place_of_clock(),
                  fmt::format("a DTD's clock has 10 kHz steps, so it holds {} as {}", mhz_text(timing.pixel_clock_khz),
                              mhz_text(held)));
  }
  return misfits.empty();
}

std::optional<DecodedDtd> decode_dtd(ByteView bytes) {
  const ByteView dtd = slice(bytes, 0, kDtdSize);
  if (read_u16(dtd, 0) == 0) return std::nullopt;
  const auto first_of_pair = [&](std::size_t at) { return dtd[at] | (dtd[at + 2] >> 4) << 8; };
  const auto second_of_pair = [&](std::size_t at) { return dtd[at + 1] | (dtd[at + 2] & 0xf) << 8; };
  const auto axis = [&](std::size_t at, int front_porch, int sync, int positive) {
    return Axis{first_of_pair(at), front_porch, sync, second_of_pair(at) - front_porch - sync,
                (dtd[kDtdFlagsAt] & positive) != 0 ? Polarity::positive : Polarity::negative};
  };
  const int high = dtd[11];
  return DecodedDtd{
      .timing = {read_u16(dtd, 0) * 10,
                 axis(2, dtd[8] | (high >> 6) << 8, dtd[9] | (high >> 4 & 3) << 8, kHsyncPositive),
                 axis(5, dtd[10] >> 4 | (high >> 2 & 3) << 4, (dtd[10] & 0xf) | (high & 3) << 4, kVsyncPositive)},
      .size = {first_of_pair(kDtdSizeAt), second_of_pair(kDtdSizeAt)},
      .horizontal_border = dtd[kDtdBordersAt],
      .vertical_border = dtd[kDtdBordersAt + 1],
      .flags = dtd[kDtdFlagsAt]};
}

}  // namespace dtdgen
