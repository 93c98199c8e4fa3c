#include "picture/diagram.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "picture/bands.hpp"
#include "picture/svg.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::string_view kCardColour = "#fbfcfd";
constexpr std::string_view kRuleColour = "#d0d7de";
constexpr std::string_view kInk = "#1f2933";
constexpr std::string_view kFaintInk = "#5b6673";
constexpr std::string_view kLeaderColour = "#8c96a3";
constexpr std::string_view kShiftColour = "#b45309";
constexpr std::string_view kClipColour = "#c62839";
constexpr std::string_view kHatch = "url(#hatch)";
constexpr std::string_view kDashed = R"(stroke-dasharray="4 3")";

struct RoleLook {
  BandRole role;
  std::string_view colour;
  std::string_view legend;
};

// In the order of painting.
constexpr std::array<RoleLook, 5> kRoleLooks = {{
    {BandRole::picture, "#a9cdf5", "picture"},
    {BandRole::black, "#323a46", "black"},
    {BandRole::front_porch, "#e3e7ec", "front porch"},
    {BandRole::back_porch, "#b9c2cd", "back porch"},
    {BandRole::sync, "#f5a623", "sync"},
}};

constexpr TextStyle kTitleStyle = {18, kInk, true};
constexpr TextStyle kHeadingStyle = {14, kInk, true};
constexpr TextStyle kLabelStyle = {12, kInk};
constexpr TextStyle kAsideStyle = {12, kFaintInk};
constexpr TextStyle kShiftStyle = {12, kShiftColour, true};
constexpr TextStyle kShiftCaptionStyle = {12, kShiftColour, true, "end"};

constexpr int kPadding = 24;
constexpr int kRow = 16;  // from one line of text to the next
constexpr int kHeadingY = 68;
constexpr int kFrameY = 134;
constexpr int kFrameHeight = 360;
constexpr int kPairedFrameWidth = 250;
constexpr int kLoneFrameWidth = 420;
constexpr int kLeaderLength = 22;
constexpr int kLabelWidth = 132;   // of the widest, "black above 32527"
constexpr int kShiftGutter = 92;   // left of the hint's frame, for the VSYNC arrow
constexpr int kBlankColumnX = 88;  // of the table of registers
constexpr int kSyncColumnX = 222;
constexpr int kRegistersWidth = 364;
constexpr int kLeastCardWidth = 580;

struct Frame {
  std::string_view id;
  int x;
  std::span<const Band> across;
  std::span<const Band> down;
  int overhang = 0;  // of clipped columns, past the frame's right edge

  [[nodiscard]] int right() const { return x + across.back().end(); }
  [[nodiscard]] int bottom() const { return kFrameY + down.back().end(); }
  [[nodiscard]] int labels_x() const { return right() + overhang + kLeaderLength; }
  [[nodiscard]] int labels_bottom() const { return bottom() + kRow * (static_cast<int>(across.size()) + 1); }
};

std::string label_of(const Band& band) {
  return fmt::format("{} {}", band.name, band.count);
}

std::string draw_bands(const Frame& frame) {
  const Rect whole = {frame.x, kFrameY, frame.across.back().end(), frame.down.back().end()};
  std::string svg;
  for (const RoleLook& look : kRoleLooks) {
    const auto draw = [&](const Band& band, char axis, const Rect& area) {
      if (band.role != look.role || band.size == 0) return;
      svg += svg_rect(area, look.colour,
                      fmt::format(R"(id="{}-{}-{}")", frame.id, axis, replace_all(band.name, " ", "-")));
    };
    for (const Band& band : frame.across) draw(band, 'h', {whole.x + band.start, whole.y, band.size, whole.height});
    for (const Band& band : frame.down) draw(band, 'v', {whole.x, whole.y + band.start, whole.width, band.size});
  }
  return svg + svg_rect(whole, "none", fmt::format(R"(stroke="{}" id="{}-frame")", kFaintInk, frame.id));
}

// Lines are labelled on the right, and pixels below, on a staircase in which no leader crosses a label.
std::string draw_labels(const Frame& frame) {
  std::string svg;
  const std::vector<int> places = label_places(frame.down, kRow);
  for (std::size_t index = 0; index < places.size(); ++index) {
    const Band& band = frame.down[index];
    const Point from = {frame.right() + (index == 0 ? frame.overhang : 0), kFrameY + band.start + band.size / 2};
    const Point to = {frame.labels_x() - 4, kFrameY + places[index]};
    svg += svg_line({from, {to.x - 14, from.y}, {to.x - 4, to.y}, to}, kLeaderColour);
    svg += svg_text({frame.labels_x(), to.y + 4}, label_of(band), kLabelStyle);
  }
  int y = frame.labels_bottom() - kRow / 2;
  for (const Band& band : frame.across) {
    const int x = frame.x + band.start + band.size / 2;
    svg += svg_line({{x, frame.bottom()}, {x, y}, {x + 5, y}}, kLeaderColour);
    svg += svg_text({x + 9, y + 4}, label_of(band), kLabelStyle);
    y -= kRow;
  }
  return svg;
}

std::string draw_frame(const Frame& frame, std::string_view heading, const Timing& timing, int width, int height) {
  const Point middle = {frame.x + frame.across.front().size / 2, kFrameY + frame.down.front().size / 2 + 4};
  const std::string size = fmt::format("{}x{}", width, height);
  const std::string rates = fmt::format("{}, {:.3f} Hz, total {}x{}", mhz_text(timing.pixel_clock_khz),
                                        refresh_hz(timing), timing.horizontal.total(), timing.vertical.total());
  const std::string polarities =
      fmt::format("HSYNC {}, VSYNC {}", name_of(timing.horizontal.polarity), name_of(timing.vertical.polarity));
  const bool has_room = text_width(size, kLabelStyle.size) < frame.across.front().size;
  return svg_text({frame.x, kHeadingY}, heading, kHeadingStyle) +
         svg_text({frame.x, kHeadingY + kRow + 2}, rates, kAsideStyle) +
         svg_text({frame.x, kHeadingY + 2 * kRow + 2}, polarities, kAsideStyle) + draw_bands(frame) +
         draw_labels(frame) + (has_room ? svg_text(middle, size, {12, kInk, true, "middle"}) : "");
}

// A small table, in which the syncs that differ from `native` stand out.
std::string draw_registers(Point at, const Registers& registers, const Registers& native) {
  const auto row = [&](int y, char axis, const AxisRegisters& values, const AxisRegisters& usual) {
    const std::string blank = fmt::format("{}blank {}-{}", axis, values.blank_start, values.blank_end);
    const std::string sync = fmt::format("{}sync {}-{}", axis, values.sync_start, values.sync_end);
    return svg_text({at.x, y}, fmt::format("{}total {}", axis, values.total), kAsideStyle) +
           svg_text({at.x + kBlankColumnX, y}, blank, kAsideStyle) +
           svg_text({at.x + kSyncColumnX, y}, sync, values == usual ? kAsideStyle : kShiftStyle);
  };
  return row(at.y, 'h', registers.horizontal, native.horizontal) +
         row(at.y + kRow + 2, 'v', registers.vertical, native.vertical);
}

// A dashed line where the native sync starts, and an arrow from it to the moved one.
std::string draw_shifts(const Frame& frame, const Frame& native, const CentrePan& hint) {
  const int was_y = kFrameY + sync_band(native.down).start;
  const int now_y = kFrameY + sync_band(frame.down).start;
  const int x = frame.x - 10;
  std::vector<std::string> words = {"VSYNC", "unmoved"};
  std::string svg = svg_line({{x - 4, now_y}, {frame.x, now_y}}, kShiftColour);
  if (hint.vsync_shift > 0) {
    words = {"VSYNC", counted(hint.vsync_shift, "line"), "earlier"};
    svg += svg_line({{x - 4, was_y}, {frame.right(), was_y}}, kRoleLooks.back().colour, kDashed);
    svg += svg_arrow({x, was_y}, {x, now_y}, kShiftColour, "vsync-shift");
  }
  int y = (was_y + now_y) / 2 + 4 - kRow * static_cast<int>(words.size() - 1) / 2;
  for (const std::string& word : words) {
    svg += svg_text({x - 8, y}, word, kShiftCaptionStyle);
    y += kRow;
  }
  if (hint.hsync_shift == 0) return svg;

  const int was_x = frame.x + sync_band(native.across).start;
  const int now_x = frame.x + sync_band(frame.across).start;
  return svg + svg_line({{was_x, kFrameY - 12}, {was_x, frame.bottom()}}, kRoleLooks.back().colour, kDashed) +
         svg_line({{now_x, kFrameY - 12}, {now_x, kFrameY}}, kShiftColour) +
         svg_arrow({was_x, kFrameY - 8}, {now_x, kFrameY - 8}, kShiftColour, "hsync-shift") +
         svg_text({now_x - 6, kFrameY - 6}, fmt::format("HSYNC {} earlier", counted(hint.hsync_shift, "pixel")),
                  kShiftCaptionStyle);
}

std::string draw_clipping(const Frame& frame, int mode_width, const CentrePan& hint) {
  const int kept = frame.across.front().size;
  const Rect area = {frame.x + kept, kFrameY, mode_width - kept, frame.down.front().size};
  return svg_rect(area, kHatch, fmt::format(R"(stroke="{}" id="clipped")", kClipColour)) +
         svg_text({area.x, kFrameY - 8}, counted(hint.clipped_columns, "column") + " clipped", {12, kClipColour, true});
}

// The key to the colours, and the units. Takes three rows from `y` on.
std::string draw_legend(int y, const std::optional<CentrePan>& hint) {
  std::string svg;
  int x = kPadding;
  const auto add = [&](std::string_view fill, std::string_view words) {
    svg += svg_rect({x, y - 10, 12, 12}, fill, fmt::format(R"(stroke="{}")", kLeaderColour));
    svg += svg_text({x + 18, y}, words, kLabelStyle);
    x += 32 + text_width(words, kLabelStyle.size) * 9 / 10;
  };
  for (const RoleLook& look : kRoleLooks) {
    if (hint || look.role != BandRole::black) add(look.colour, look.legend);
  }
  if (hint && hint->clipped_columns > 0) {
    add(kHatch, fmt::format("columns {}-{}, which stock ROMs clip", hint->mode.width - hint->clipped_columns,
                            hint->mode.width - 1));
  }
  svg += svg_text({kPadding, y + kRow + 6},
                  "Pixels across, lines down. Thin bands are widened. Registers are the count minus one.", kAsideStyle);
  if (!hint) return svg;
  return svg +
         svg_text({kPadding, y + 2 * kRow + 6},
                  "The panel starts its frame after the back porch, so the black that is scanned last shows first.",
                  kAsideStyle);
}

std::string svg_document(std::string_view name, int width, int height, const std::string& body) {
  return fmt::format(
      R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" font-family="'DejaVu Sans', Helvetica, Arial, sans-serif">
<title>Timing of {2}</title>
<defs><pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse">
<path d="M0,0h6v6h-6z" fill="{3}" fill-opacity="0.12"/><path d="M-1,1l2,-2M0,6l6,-6M5,7l2,-2" stroke="{3}" stroke-opacity="0.6"/>
</pattern></defs>
{4}{5}{6}</svg>
)",
      width, height, xml_escaped(name), kClipColour,
      svg_rect({1, 1, width - 2, height - 2}, kCardColour, fmt::format(R"(rx="8" stroke="{}" id="card")", kRuleColour)),
      svg_text({kPadding, 38}, text_within(name, kTitleStyle.size, width - 2 * kPadding), kTitleStyle), body);
}

int width_of(const Frame& frame) {
  return std::max(frame.labels_x() + kLabelWidth - frame.x, kRegistersWidth);
}

}  // namespace

std::string timing_diagram(std::string_view name, const Timing& native, const std::optional<CentrePan>& hint) {
  const FrameBands bands = bands_of(native, hint, hint ? kPairedFrameWidth : kLoneFrameWidth, kFrameHeight);
  const Registers registers = registers_of(native);
  const Frame left = {"native", kPadding, bands.horizontal.native, bands.vertical.native};
  std::string body = draw_frame(left, "Native", native, native.horizontal.active, native.vertical.active);
  int right_edge = left.x + width_of(left);
  int registers_y = left.labels_bottom() + kRow + 8;
  if (hint) {
    const Frame right = {"centre-pan", std::max(left.labels_x() + kLabelWidth + kShiftGutter, right_edge + kPadding),
                         bands.horizontal.centre_pan, bands.vertical.centre_pan,
                         std::max(bands.mode_width - left.across.back().end(), 0)};
    right_edge = right.x + width_of(right);
    registers_y = right.labels_bottom() + kRow + 8;
    body += draw_frame(right, "Centre-pan, mode " + name_of(hint->mode), with_clock(native, hint->pixel_clock_khz),
                       hint->mode.width - hint->clipped_columns, hint->mode.height);
    if (hint->clipped_columns > 0) body += draw_clipping(right, bands.mode_width, *hint);
    body += draw_shifts(right, left, *hint) + draw_registers({right.x, registers_y}, hint->registers, registers);
  }
  const int width = std::max(right_edge + kPadding, kLeastCardWidth);
  const int rule_y = registers_y + 2 * kRow + 2;
  body += draw_registers({left.x, registers_y}, registers, registers);
  body += svg_line({{kPadding, rule_y}, {width - kPadding, rule_y}}, kRuleColour) + draw_legend(rule_y + 24, hint);
  return svg_document(name, width, rule_y + 24 + (hint ? 2 : 1) * kRow + kPadding, body);
}

}  // namespace dtdgen
