#include "edid/edid_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "edid/displayid.hpp"
#include "edid/edid_layout.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

using namespace edid_layout;

// Where the panel file has no identity. The year is that of EDID 1.4, the earliest that it allows.
constexpr std::string_view kDefaultManufacturer = "UNK";
constexpr int kDefaultYear = 2006;

// A panel file states no colours, so the EDID claims sRGB, which leaves a source's picture as it is (section 3.7).
constexpr std::uint8_t kSrgbFeature = 0x04;
constexpr std::uint8_t kAnalogRgbFeature = 0x08;

// edid-decode takes a DTD with a slower clock for invalid data.
constexpr int kLeastPlausibleKhz = 10'000;
// VESA DMT 0x04.
constexpr Timing kVgaTiming = {25'170, {640, 16, 96, 48}, {480, 10, 2, 33}};

// Table 3.11.
int input_byte(const Datasheet& sheet) {
  constexpr std::uint8_t kAnalogSeparateSync = 0x08;
  if (sheet.interface == Interface::vga) return kAnalogSeparateSync;
  const auto depth = sheet.settings.value(Setting::colour_depth);
  return kDigitalInput | (depth ? static_cast<int>(*depth / 3 - 4) / 2 << 4 : 0) |
         (sheet.interface == Interface::hdmi  ? kHdmiInput
          : sheet.interface == Interface::edp ? kDisplayPortInput
                                              : 0);
}

SizeMm size_in_cm(SizeMm size) {
  return {static_cast<int>(divide_rounded(size.width, 10)), static_cast<int>(divide_rounded(size.height, 10))};
}

// `sheet` with the defaults of its identity, and without a size that the base block cannot state.
Datasheet as_stated(Datasheet sheet, Findings& findings) {
  if (!sheet.edid.manufacturer_id) sheet.edid.manufacturer_id = kDefaultManufacturer;
  if (!sheet.edid.year) sheet.edid.year = kDefaultYear;
  if (!sheet.size_mm) return sheet;
  const SizeMm cm = size_in_cm(*sheet.size_mm);
  if (std::min(cm.width, cm.height) < 1 || std::max(cm.width, cm.height) > 255) {
    findings.warning("edid-size-omitted", sheet.place(sheet.size_at),
                     fmt::format("size is {}x{} mm; an EDID holds 1 to 255 cm a side, so it states none",
                                 sheet.size_mm->width, sheet.size_mm->height));
    sheet.size_mm.reset();
  }
  return sheet;
}

// What the base block's obligatory DTD holds when the real timing is in DisplayID. It keeps the totals, so a panel
// in DE mode sees the same signal. Its clock is below the real one, for a source that ranks modes by their clocks.
Timing stand_in_for(Timing timing) {
  for (const auto& [axis, most] : {std::pair(&timing.horizontal, 1023), std::pair(&timing.vertical, 63)}) {
    const int blanking = axis->blanking();
    axis->front_porch = std::min(axis->front_porch, most);
    axis->sync = std::min(axis->sync, most);
    axis->back_porch = blanking - axis->front_porch - axis->sync;
  }
  for (int khz = dtd_clock_khz(timing.pixel_clock_khz) - 10; khz > 0; khz = dtd_clock_khz(khz / 2 - 5)) {
    if (dtd_misfits(with_clock(timing, khz)).empty()) return with_clock(timing, khz);
  }
  return kVgaTiming;
}

Dtd display_descriptor(std::uint8_t tag, std::string_view data) {
  Dtd descriptor{};
  descriptor[kDescriptorTag] = tag;
  std::string padded = std::string(data) + '\n';
  padded.resize(kTextSize, ' ');
  if (tag != kDummyTag) std::copy(padded.begin(), padded.end(), descriptor.begin() + kDescriptorData);
  return descriptor;
}

Dtd name_descriptor(const Datasheet& sheet, Findings& findings) {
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
  return display_descriptor(kNameTag, name);
}

// Table 3.26: the whole numbers around the rates of both timings, as bare limits that promise no formula.
// The descriptor is optional, and left out where a rate is beyond it.
Dtd range_descriptor(const Timing& one, const Timing& other) {
  constexpr int kOffset = 255;
  constexpr char kBareLimits = 0x01;
  std::string data;
  int offset_flags = 0;
  for (const auto& [rate, shift] : {std::pair(&refresh_hz, 0), std::pair(&line_rate_khz, 2)}) {
    const double low = std::floor(std::min(rate(one), rate(other)));
    const double high = std::ceil(std::max(rate(one), rate(other)));
    if (low < 1 || high > 2 * kOffset) return display_descriptor(kDummyTag, {});
    for (const auto& [limit, flag] : {std::pair(static_cast<int>(low), 1), std::pair(static_cast<int>(high), 2)}) {
      if (limit > kOffset) offset_flags |= flag << shift;
      data += static_cast<char>(limit > kOffset ? limit - kOffset : limit);
    }
  }
  const int tens_of_mhz = (std::max(one.pixel_clock_khz, other.pixel_clock_khz) + 9'999) / 10'000;
  if (tens_of_mhz > 255) return display_descriptor(kDummyTag, {});
  Dtd descriptor = display_descriptor(kRangeLimitsTag, data + static_cast<char>(tens_of_mhz) + kBareLimits);
  write_uint(descriptor, kDescriptorTag + 1, 1, offset_flags);
  return descriptor;
}

void write_identity(Bytes& block, const EdidIdentity& identity) {
  int packed = 0;
  for (const char letter : identity.manufacturer_id.value_or("")) packed = packed << 5 | (letter - '@');
  write_uint(block, kManufacturer, 1, packed >> 8);
  write_uint(block, kManufacturer + 1, 1, packed & 0xff);
  write_uint(block, kProductCode, 2, identity.product_code.value_or(0));
  write_uint(block, kSerialNumber, 4, identity.serial_number.value_or(0));
  write_uint(block, kWeek, 1, identity.week.value_or(0));
  write_uint(block, kYear, 1, identity.year.value_or(0) - kFirstYear);
}

Bytes base_block(const Datasheet& sheet, const Timing& in_dtd, const Timing& real, Findings& findings) {
  const bool is_extended = in_dtd != real;
  const SizeMm size = sheet.size_mm.value_or(SizeMm{});
  Bytes block(kBlockSize);
  const auto put = [&](std::size_t at, ByteView bytes) { std::copy(bytes.begin(), bytes.end(), &block.at(at)); };
  put(0, as_bytes(kHeader));
  write_identity(block, sheet.edid);
  block[kVersion] = 1;
  block[kRevision] = 4;
  write_uint(block, kInput, 1, input_byte(sheet));
  write_uint(block, kSizeCm, 1, size_in_cm(size).width);
  write_uint(block, kSizeCm + 1, 1, size_in_cm(size).height);
  block[kGamma] = kSrgbGamma;
  write_uint(block, kFeatures, 1,
             kSrgbFeature | (is_extended ? 0 : kFirstDtdIsNative) |
                 (sheet.interface == Interface::vga ? kAnalogRgbFeature : 0));
  put(kChromaticity, kSrgbPrimaries);
  put(kStandardTimings, Bytes(kDescriptors - kStandardTimings, 0x01));  // all unused
  put(kDescriptors, encode_dtd(in_dtd, size));
  put(kDescriptors + kDtdSize, name_descriptor(sheet, findings));
  put(kDescriptors + 2 * kDtdSize, range_descriptor(in_dtd, real));
  put(kDescriptors + 3 * kDtdSize, display_descriptor(is_extended ? kTextTag : kDummyTag, kStandInText));
  block[kExtensionCount] = is_extended ? 1 : 0;
  return block;
}

void warn_of_nonconformity(const Datasheet& sheet, const Timing& in_dtd, const Timing& real, Findings& findings) {
  const auto warn = [&](const Place& place, const std::string& cause) {
    findings.warning("edid-nonconforming", place,
                     fmt::format("{}, so the EDID is true to the panel but fails 'edid-decode --check'", cause));
  };
  if (in_dtd.pixel_clock_khz < kLeastPlausibleKhz) {
    warn(sheet.place_of_clock(), fmt::format("the clock of {} is under 10 MHz", mhz_text(in_dtd.pixel_clock_khz)));
  }
  for (const Direction direction : kDirections) {
    for (const Field field : {Field{direction, AxisPart::front_porch}, Field{direction, AxisPart::back_porch}}) {
      if (value_of(real, field) == 0) warn(sheet.place_of(field), name_of(field) + " is 0");
    }
  }
}

void say_displayid_is_used(const Datasheet& sheet, std::vector<Misfit> misfits, const Timing& stand_in,
                           Findings& findings) {
  for (Misfit& misfit : misfits)
    misfit.message += ", so the timing is in a DisplayID extension block (256 bytes in all)";
  const auto parts = [](const Axis& axis) {
    return fmt::format("{}/{}/{}", axis.front_porch, axis.sync, axis.back_porch);
  };
  report_misfits("edid-displayid", Severity::warning, std::span(misfits).first(1), sheet,
                 fmt::format("the base block must have a DTD too, and Linux's i915 or a source without DisplayID will "
                             "use that stand-in: {}, front/sync/back {} and {}",
                             summary_of(stand_in), parts(stand_in.horizontal), parts(stand_in.vertical)),
                 findings);
}

}  // namespace

Bytes encode_edid(const Datasheet& given, const Timing& timing, Findings& findings) {
  const Datasheet sheet = as_stated(given, findings);
  const Timing real = with_clock(timing, dtd_clock_khz(timing.pixel_clock_khz));
  const std::vector<Misfit> misfits = dtd_misfits(timing);
  Timing in_dtd = real;
  if (!misfits.empty()) {
    if (const std::vector<Misfit> others = displayid_misfits(timing); !others.empty()) {
      const std::string help = "an EDID needs a timing that fits a DTD or DisplayID; modeline and dts hold this one";
      report_misfits("dtd-field-range", Severity::error, misfits, sheet, "", findings);
      report_misfits("displayid-field-range", Severity::error, others, sheet, help, findings);
      return {};
    }
    in_dtd = stand_in_for(timing);
    say_displayid_is_used(sheet, misfits, in_dtd, findings);
  }
  if (real != timing) {
    findings.note("dtd-clock-rounded", sheet.place_of_clock(),
                  fmt::format("an EDID's clock has 10 kHz steps, so it holds {} as {}",
                              mhz_text(timing.pixel_clock_khz), mhz_text(real.pixel_clock_khz)));
  }
  warn_of_nonconformity(sheet, in_dtd, real, findings);

  Bytes edid;
  const auto add_block = [&](Bytes block) {
    block[kChecksum] = static_cast<std::uint8_t>(-byte_sum(block));
    edid.insert(edid.end(), block.begin(), block.end());
  };
  add_block(base_block(sheet, in_dtd, real, findings));
  if (!misfits.empty()) add_block(encode_displayid(sheet, timing));
  return edid;
}

}  // namespace dtdgen
