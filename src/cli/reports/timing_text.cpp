#include "cli/reports/timing_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {

std::string labelled(std::string_view label, std::string_view text) {
  return fmt::format("{:<11} {}\n", label, text);
}

std::string labelled(std::string_view label, std::span<const std::string> lines) {
  std::string text;
  for (const std::string& line : lines) text += labelled(text.empty() ? label : "", line);
  return text;
}

std::string text_of(const Timing& timing) {
  std::string text =
      fmt::format("  {}x{}  {:.3f} Hz  {:.3f} kHz  {}\n", timing.horizontal.active, timing.vertical.active,
                  refresh_hz(timing), line_rate_khz(timing), mhz_text(timing.pixel_clock_khz));
  for (const Direction direction : kDirections) {
    const Axis& axis = axis_in(timing, direction);
    text += fmt::format("  {:<10}  active {:>4}  front {:>3}  sync {:>3}  back {:>3}  total {:>4}  {}\n",
                        name_of(direction), axis.active, axis.front_porch, axis.sync, axis.back_porch, axis.total(),
                        name_of(axis.polarity));
  }
  return text;
}

std::string text_of(const Registers& registers) {
  const auto line = [](std::string_view label, char letter, const AxisRegisters& axis) {
    return fmt::format("  {0:<10}  {1}total {2}  {1}blank {3}-{4}  {1}sync {5}-{6}\n", label, letter, axis.total,
                       axis.blank_start, axis.blank_end, axis.sync_start, axis.sync_end);
  };
  return line("registers", 'h', registers.horizontal) + line("", 'v', registers.vertical);
}

std::string text_of(const Settings& settings, std::string_view indent) {
  const std::vector<NamedValue> fields = fields_of(settings);
  std::size_t width = 0;
  for (const NamedValue& field : fields) width = std::max(width, field.name.size());
  std::string text;
  for (const auto& [name, value] : fields) text += fmt::format("{}{:<{}}  {}\n", indent, name, width, value);
  return text;
}

std::string placement_text(const CentrePan& hint, const Timing& native) {
  const int width = native.horizontal.active;
  std::string columns = "none clipped";
  if (hint.clipped_columns > 0) {
    columns = fmt::format("{} of {} clipped; a stock centre-pan keeps columns 0-{}", hint.clipped_columns,
                          hint.mode.width, width - 1);
  } else if (hint.hsync_shift > 0) {
    columns = fmt::format("none clipped; HSYNC {} earlier, so the picture is in columns {}-{}",
                          counted(hint.hsync_shift, "pixel"), hint.hsync_shift, hint.hsync_shift + hint.mode.width - 1);
  }
  return fmt::format("  shift       VSYNC {} earlier, so the picture is on lines {}-{}\n  columns     {}\n",
                     counted(hint.vsync_shift, "line"), hint.vsync_shift, hint.vsync_shift + hint.mode.height - 1,
                     columns);
}

std::string table_of(std::span<const Comparison> rows, std::string_view left, std::string_view right,
                     std::string_view mark) {
  std::size_t name_width = 0;
  std::size_t left_width = left.size();
  std::size_t right_width = right.size();
  for (const Comparison& row : rows) {
    name_width = std::max(name_width, row.name.size());
    left_width = std::max(left_width, row.left.size());
    right_width = std::max(right_width, row.right.size());
  }
  const auto line = [&](std::string_view name, std::string_view a, std::string_view b, std::string_view end) {
    return fmt::format("  {:<{}}  {:>{}}  {:>{}}{}{}\n", name, name_width, a, left_width, b, right_width,
                       end.empty() ? "" : "  ", end);
  };
  std::string text = line("", left, right, "");
  for (const Comparison& row : rows) text += line(row.name, row.left, row.right, row.differs() ? mark : "");
  return text;
}

std::string timing_row(const Timing& timing) {
  const auto sign = [](const Axis& axis) { return axis.polarity == Polarity::positive ? '+' : '-'; };
  const Axis& h = timing.horizontal;
  const Axis& v = timing.vertical;
  return fmt::format("{:>12}  {:>4} {:>3} {:>3} {:>3}   {:>4} {:>3} {:>2} {:>3} {}h {}v  {:>6.2f}",
                     timing.pixel_clock_khz, h.active, h.front_porch, h.sync, h.back_porch, v.active, v.front_porch,
                     v.sync, v.back_porch, sign(h), sign(v), refresh_hz(timing));
}

}  // namespace dtdgen
