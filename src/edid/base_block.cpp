#include "edid/base_block.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "edid/blocks.hpp"
#include "edid/edid_layout.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

using namespace edid_layout;

// The four rates of the range limits are a byte each. Bits 0 to 3 of the flags add 255 to them, in the same order.
constexpr std::array kRangeRates = {&RangeLimits::min_hz, &RangeLimits::max_hz, &RangeLimits::min_khz,
                                    &RangeLimits::max_khz};
constexpr std::size_t kRangeFlagsAt = 4;
constexpr std::size_t kRangeClockAt = 9;
constexpr int kRangeRateOffset = 255;

}  // namespace

void write_identity(std::span<std::uint8_t> base, const EdidIdentity& identity) {
  if (identity.manufacturer_id) {
    int packed = 0;
    for (const char letter : *identity.manufacturer_id) packed = packed << 5 | (letter - '@');
    write_uint(base, kManufacturer, 1, packed >> 8);
    write_uint(base, kManufacturer + 1, 1, packed & 0xff);
  }
  if (identity.product_code) write_uint(base, kProductCode, 2, *identity.product_code);
  if (identity.serial_number) write_uint(base, kSerialNumber, 4, *identity.serial_number);
  if (identity.week) write_uint(base, kWeek, 1, *identity.week);
  if (identity.year) write_uint(base, kYear, 1, *identity.year - kFirstYear);
}

std::uint8_t input_byte(const Datasheet& sheet) {
  constexpr std::uint8_t kAnalogSeparateSync = 0x08;
  if (sheet.interface == Interface::vga) return kAnalogSeparateSync;
  std::uint8_t input = kDigitalInput;
  if (const auto depth = sheet.settings.value(Setting::colour_depth)) {
    set_bits(input, kDepthBits, static_cast<int>(*depth / 3 - 4) / 2 << 4);
  }
  if (sheet.interface == Interface::hdmi) input |= kHdmiInput;
  if (sheet.interface == Interface::edp) input |= kDisplayPortInput;
  return input;
}

SizeMm size_in_cm(SizeMm size) {
  return {static_cast<int>(divide_rounded(size.width, 10)), static_cast<int>(divide_rounded(size.height, 10))};
}

bool check_edid_size(const Datasheet& sheet, Findings& findings) {
  const SizeMm size = sheet.size_mm.value_or(SizeMm{});
  const SizeMm cm = size_in_cm(size);
  if (std::min(cm.width, cm.height) >= 1 && std::max(cm.width, cm.height) <= 255) return true;
  findings.warning(
      "edid-size-omitted", sheet.place(sheet.size_at),
      fmt::format("size is {}x{} mm; an EDID holds 1 to 255 cm a side, so it is not written", size.width, size.height));
  return false;
}

std::string edid_name(const Datasheet& sheet, Findings& findings) {
  std::string ascii;
  for (const char c : sheet.name) {
    const bool continues_character = (c & 0xc0) == 0x80;
    if (!continues_character) ascii += c >= ' ' && c <= '~' ? c : '?';
  }
  const std::string_view name = trim(trim(ascii).substr(0, kTextSize));
  if (name != sheet.name) {
    findings.note("edid-name-changed", sheet.place(sheet.name_at),
                  fmt::format("an EDID's name is {} ASCII characters at most, so it holds {} as {}", kTextSize,
                              quote(sheet.name), quote(name)));
  }
  return std::string(name);
}

Dtd display_descriptor(std::uint8_t tag, std::string_view data) {
  Dtd descriptor{};
  descriptor[kDescriptorTag] = tag;
  std::string padded = std::string(data) + '\n';
  padded.resize(kTextSize, ' ');
  if (tag != kDummyTag) std::copy(padded.begin(), padded.end(), descriptor.begin() + kDescriptorData);
  return descriptor;
}

int clock_limit_mhz(int khz) {
  return (khz + 9'999) / 10'000 * 10;
}

RangeLimits read_range_limits(ByteView descriptor, int revision) {
  RangeLimits limits{.max_mhz = descriptor[kRangeClockAt] * 10};
  for (std::size_t i = 0; i < kRangeRates.size(); ++i) {
    const bool has_offset = revision >= 4 && (descriptor[kRangeFlagsAt] >> i & 1) != 0;
    limits.*kRangeRates.at(i) = descriptor[kDescriptorData + i] + (has_offset ? kRangeRateOffset : 0);
  }
  return limits;
}

void write_range_limits(std::span<std::uint8_t> descriptor, const RangeLimits& limits) {
  for (std::size_t i = 0; i < kRangeRates.size(); ++i) {
    const int rate = limits.*kRangeRates.at(i);
    const bool has_offset = rate > kRangeRateOffset;
    set_bits(descriptor[kRangeFlagsAt], 1 << i, has_offset ? 0xff : 0);
    write_uint(descriptor, kDescriptorData + i, 1, has_offset ? rate - kRangeRateOffset : rate);
  }
  write_uint(descriptor, kRangeClockAt, 1, limits.max_mhz / 10);
}

}  // namespace dtdgen
