// A panel file as data: figures with their ranges and their places in the file. docs/panel-file.md has the meanings.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/finding.hpp"
#include "timing/centre_pan.hpp"
#include "timing/field.hpp"
#include "timing/settings.hpp"
#include "timing/timing.hpp"

namespace dtdgen {

// The largest count and the largest rate that a panel file takes. They keep all arithmetic within its types.
constexpr int kMostCount = 65535;
constexpr std::int64_t kMostClockHz = 100'000'000'000;

struct AxisSheet {
  Figure active;
  Figure front_porch;
  Figure sync;
  Figure back_porch;
  Figure blanking;
  Figure total;
  bool back_porch_includes_sync = false;
  Polarity polarity = Polarity::negative;
  Position at;
  bool faulty = false;  // as in Figure
  int step = 1;         // 2 across two LVDS channels: what dtdgen chooses is a multiple of it, where the figures allow

  [[nodiscard]] const Figure& figure(AxisPart part) const;
  Figure& figure(AxisPart part);
  // The value that `axis` gives to that row: a back porch may count the sync.
  [[nodiscard]] int row_value(const Axis& axis, AxisPart part) const;
};

inline constexpr std::array kParts = {AxisPart::active,     AxisPart::front_porch, AxisPart::sync,
                                      AxisPart::back_porch, AxisPart::blanking,    AxisPart::total};
inline constexpr std::array kDirections = {Direction::horizontal, Direction::vertical};

enum class Interface { lvds, lvds_dual, edp, dsi, dpi, hdmi, vga };
constexpr std::array<std::string_view, 7> kInterfaceNames = {"lvds", "lvds-dual", "edp", "dsi", "dpi", "hdmi", "vga"};
std::string_view name_of(Interface interface);
// 1 or 2, or 0 for what is not known to be LVDS.
int lvds_channels(std::optional<Interface> interface);
constexpr std::string_view kOneChannelHelp =
    "if the datasheet counts one LVDS channel of the two, double its clock, and each horizontal value that counts "
    "only that channel's pixels";

struct CentrePanRequest {
  ModeChoice choice;
  Figure pixel_clock_hz;  // only `typ`
  Position at;
};

// The identity in an exported EDID (EDID 1.4, section 3.4).
struct EdidIdentity {
  std::optional<std::string> manufacturer_id;  // three capital letters
  std::optional<std::int64_t> product_code;    // 16 bits
  std::optional<std::int64_t> serial_number;   // 32 bits
  std::optional<std::int64_t> week;            // 1 to 54
  std::optional<std::int64_t> year;            // 1990 to 2245
};

struct Waiver {
  std::string code;
  std::string reason;
  Position at;
};

struct Datasheet {
  std::string file;
  std::string name;
  std::string manufacturer;
  std::string model;
  std::string source;
  std::string notes;
  std::string doubt;  // why the timing may be wrong; every command warns of it
  std::optional<Interface> interface;
  std::string platform;
  std::optional<SizeMm> size_mm;
  Figure pixel_clock_hz;
  Figure refresh_millihertz;
  Figure line_rate_hz;
  AxisSheet horizontal;
  AxisSheet vertical;
  std::optional<CentrePanRequest> centre_pan;
  Settings settings;
  EdidIdentity edid;
  std::vector<Waiver> waivers;
  Position name_at;
  Position doubt_at;
  Position interface_at;
  Position size_at;

  [[nodiscard]] const AxisSheet& axis(Direction direction) const;
  AxisSheet& axis(Direction direction);
  [[nodiscard]] Place place(Position at) const { return {file, at}; }
  // Where a figure stands, or for a derived one, the axis or the rate that it follows from.
  [[nodiscard]] Place place_of(Field field) const;
  [[nodiscard]] Place place_of_clock() const;
};

// A datasheet that states exactly `timing`.
Datasheet datasheet_of(const Timing& timing);

// Adds one finding for each misfit, at the figure's place.
void report_misfits(std::string_view code, Severity severity, std::span<const Misfit> misfits, const Datasheet& sheet,
                    const std::string& help, Findings& findings);

// Turns each warning whose code is waived into a note that carries the reason.
void apply_waivers(std::span<const Waiver> waivers, Findings& findings);

}  // namespace dtdgen
