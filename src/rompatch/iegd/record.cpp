#include "rompatch/iegd/record.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace dtdgen {
namespace {

// A record has no signature, so it counts only if a panel could have its timing. These bounds are wide enough for any
// panel that these drivers could drive, and narrow enough that code, pictures and tables of registers do not match.
constexpr int kLeastRecordSize = 64;
constexpr int kMostRecordSize = 8192;
constexpr int kLeastRecordRefreshHz = 10;
constexpr int kMostRecordRefreshHz = 500;
constexpr int kLeastRecordKhz = 100;
constexpr int kMostRecordKhz = 1'000'000;
constexpr int kMostBorder = 16;

constexpr std::array kPositions = {&AxisRegisters::total, &AxisRegisters::blank_start, &AxisRegisters::blank_end,
                                   &AxisRegisters::sync_start, &AxisRegisters::sync_end};

// Small panels may have more blanking than picture.
int longest_total(int active) {
  return 4 * active + 1024;
}

bool is_panel_refresh(int pixel_clock_khz, int horizontal_total, int vertical_total) {
  const double hz = 1000.0 * pixel_clock_khz / horizontal_total / vertical_total;
  return hz >= kLeastRecordRefreshHz && hz <= kMostRecordRefreshHz;
}

// The registers hold each count less one.
bool could_be_a_panel(const IegdRecord& record) {
  const auto& [horizontal, vertical] = record.registers;
  return horizontal.total < longest_total(horizontal.blank_start + 1) &&
         vertical.total < longest_total(vertical.blank_start + 1) &&
         is_panel_refresh(record.pixel_clock_khz, horizontal.total + 1, vertical.total + 1);
}

bool is_own_size(int size, const AxisRegisters& axis) {
  return axis.blank_start + 1 >= size && axis.blank_start + 1 <= size + kMostBorder;
}

// In a hint the sync may start before the blanking does, but never inside the picture.
bool is_ordered(int size, const AxisRegisters& axis) {
  return axis.blank_start < axis.blank_end && axis.blank_end <= axis.total + 1 &&
         axis.sync_start >= std::min(size - 1, axis.blank_start) && axis.sync_start < axis.sync_end &&
         axis.sync_end <= axis.total + 1;
}

bool is_consistent(const IegdRecord& record) {
  const auto& [horizontal, vertical] = record.registers;
  if (!is_ordered(record.width, horizontal) || !is_ordered(record.height, vertical)) return false;
  if (is_own_size(record.width, horizontal) && is_own_size(record.height, vertical)) return true;
  return record.is_native() && record.height <= vertical.blank_start + 1 &&
         parse_mode(fmt::format("{}x{}", record.width, record.height)).has_value();
}

}  // namespace

bool IegdRecord::is_hint() const {
  const bool has_sync_in_blanking = registers.horizontal.sync_start >= registers.horizontal.blank_start &&
                                    registers.vertical.sync_start >= registers.vertical.blank_start;
  const bool has_borders = registers.vertical.blank_end < registers.vertical.total;
  const bool is_exact = width == registers.horizontal.blank_start + 1 && height == registers.vertical.blank_start + 1;
  return is_native() && !is_exact && !(has_borders && has_sync_in_blanking);
}

std::optional<IegdRecord> parse_iegd_record(ByteView file, std::size_t offset, const IegdLayout& layout) {
  if (!holds(file, offset, layout.size)) return std::nullopt;
  const ByteView bytes = file.subspan(offset, layout.size);
  IegdRecord record{.width = read_u16(bytes, 0), .height = read_u16(bytes, 2), .refresh_hz = read_u16(bytes, 4)};
  const std::uint32_t khz = read_u32(bytes, layout.clock_at);
  if (std::min(record.width, record.height) < kLeastRecordSize ||
      std::max(record.width, record.height) > kMostRecordSize || record.refresh_hz > kMostRecordRefreshHz ||
      khz < kLeastRecordKhz || khz > kMostRecordKhz) {
    return std::nullopt;
  }
  record.pixel_clock_khz = static_cast<int>(khz);
  std::size_t at = layout.clock_at + 4;
  for (AxisRegisters* axis : {&record.registers.horizontal, &record.registers.vertical}) {
    for (const auto position : kPositions) {
      axis->*position = read_u16(bytes, at);
      at += 2;
    }
  }
  record.mode_number = read_u16(bytes, at);
  record.flags = read_u32(bytes, layout.flags_at);
  record.x_offset = read_u16(bytes, layout.flags_at + 4);
  record.y_offset = read_u16(bytes, layout.flags_at + 6);
  return is_consistent(record) && could_be_a_panel(record) ? std::optional(record) : std::nullopt;
}

Bytes encode_iegd_record(const IegdRecord& record, ByteView old, const IegdLayout& layout) {
  Bytes bytes(old.begin(), old.end());
  write_uint(bytes, 0, 2, record.width);
  write_uint(bytes, 2, 2, record.height);
  write_uint(bytes, 4, 2, record.refresh_hz);
  write_uint(bytes, layout.clock_at, 4, record.pixel_clock_khz);
  std::size_t at = layout.clock_at + 4;
  for (const AxisRegisters& axis : {record.registers.horizontal, record.registers.vertical}) {
    for (const auto position : kPositions) {
      write_uint(bytes, at, 2, axis.*position);
      at += 2;
    }
  }
  write_uint(bytes, at, 2, record.mode_number);
  write_uint(bytes, layout.flags_at, 4, record.flags);
  write_uint(bytes, layout.flags_at + 4, 2, record.x_offset);
  write_uint(bytes, layout.flags_at + 6, 2, record.y_offset);
  return bytes;
}

std::vector<Misfit> iegd_misfits(const Timing& timing) {
  const std::array<FieldLimit, 4> limits = {
      {{{Direction::horizontal, AxisPart::active}, kMostRecordSize},
       {{Direction::horizontal, AxisPart::total}, longest_total(timing.horizontal.active)},
       {{Direction::vertical, AxisPart::active}, kMostRecordSize},
       {{Direction::vertical, AxisPart::total}, longest_total(timing.vertical.active)}}};
  std::vector<Misfit> misfits = misfits_of(timing, limits, "an IEGD record");
  if (timing.pixel_clock_khz < kLeastRecordKhz || timing.pixel_clock_khz > kMostRecordKhz) {
    misfits.push_back(
        {Misfit::Of::pixel_clock,
         {},
         fmt::format("pixel clock is {}; an IEGD record is recognised from {} to {}", mhz_text(timing.pixel_clock_khz),
                     mhz_text(kLeastRecordKhz), mhz_text(kMostRecordKhz))});
  } else if (!is_panel_refresh(timing.pixel_clock_khz, timing.horizontal.total(), timing.vertical.total())) {
    misfits.push_back({Misfit::Of::pixel_clock,
                       {},
                       fmt::format("the refresh is {:.1f} Hz; an IEGD record is recognised from {} to {} Hz",
                                   refresh_hz(timing), kLeastRecordRefreshHz, kMostRecordRefreshHz)});
  }
  for (const Direction direction : {Direction::horizontal, Direction::vertical}) {
    const Field field{direction, AxisPart::active};
    if (value_of(timing, field) >= kLeastRecordSize) continue;
    misfits.push_back({Misfit::Of::field, field,
                       fmt::format("{} is {}; an IEGD record is recognised from {} on", name_of(field),
                                   value_of(timing, field), kLeastRecordSize)});
  }
  return misfits;
}

IegdRecord native_record(const Timing& native) {
  return {.width = native.horizontal.active,
          .height = native.vertical.active,
          .pixel_clock_khz = native.pixel_clock_khz,
          .registers = registers_of(native),
          .flags = kIegdNative | (native.horizontal.polarity == Polarity::positive ? kIegdHsyncPositive : 0) |
                   (native.vertical.polarity == Polarity::positive ? kIegdVsyncPositive : 0)};
}

IegdRecord hint_record(const Timing& native, const CentrePan& hint) {
  return {.width = hint.mode.width,
          .height = hint.mode.height,
          .pixel_clock_khz = hint.pixel_clock_khz,
          .registers = hint.registers,
          .flags = native_record(native).flags};
}

Timing timing_of(const IegdRecord& record) {
  const auto polarity = [&](std::uint32_t bit) {
    return (record.flags & bit) != 0 ? Polarity::positive : Polarity::negative;
  };
  return {record.pixel_clock_khz, axis_of(record.width, record.registers.horizontal, polarity(kIegdHsyncPositive)),
          axis_of(record.height, record.registers.vertical, polarity(kIegdVsyncPositive))};
}

std::vector<NamedValue> fields_of(const IegdRecord& record) {
  std::vector<NamedValue> fields = {{"size", fmt::format("{}x{}", record.width, record.height)},
                                    {"pixel clock", mhz_text(record.pixel_clock_khz)}};
  for (NamedValue& position : fields_of(record.registers)) fields.push_back(std::move(position));
  fields.push_back({"flags", fmt::format("{:#x}", record.flags)});
  fields.push_back({"refresh", std::to_string(record.refresh_hz)});
  fields.push_back({"mode number", fmt::format("{:#x}", record.mode_number)});
  fields.push_back({"x, y offset", fmt::format("{}, {}", record.x_offset, record.y_offset)});
  return fields;
}

}  // namespace dtdgen
