// A port's options in the Device section of EMGD's xorg.conf:  Option "ALL/1/Port/4/Dtd/1/PixelClock" "65000"
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "formats/emgd.hpp"
#include "formats/format.hpp"
#include "formats/scan/tokens.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// "Sync" is the front porch, and "SyncPulse" the sync.
constexpr EmgdKeys kXorgKeys = {"PixelClock", "HorzActive", "HorzSync",      "HorzSyncPulse", "HorzBlank",
                                "VertActive", "VertSync",   "VertSyncPulse", "VertBlank"};
// Configuration 1, and its port 4, which is the integrated LVDS port.
constexpr std::string_view kXorgPort = "ALL/1/Port/4";

// The port's settings, with the limits of the integrated LVDS port (pd.h and lvds.c of EMGD 1.18).
struct XorgSetting {
  std::string_view key;
  Setting setting;
  std::int64_t step;  // the panel file's units in one of the option's
  std::int64_t most;
};
constexpr auto kXorgSettings = std::to_array<XorgSetting>({
    {"Attr/26", Setting::colour_depth, 1, 24},
    {"Attr/49", Setting::lvds_mapping, 1, 1},  // 0 is SPWG, which is VESA's, and 1 OpenLDI, which is JEIDA's
    {"Attr/71", Setting::pwm_frequency, 1, 65535},
    {"FpInfo/BkltT1", Setting::power_to_data, 1000, 819},
    {"FpInfo/BkltT2", Setting::data_to_backlight, 1000, 819},
    {"FpInfo/BkltT3", Setting::backlight_off_to_data_off, 1000, 819},
    {"FpInfo/BkltT4", Setting::data_off_to_power_off, 1000, 819},
    {"FpInfo/BkltT5", Setting::power_off_time, 1000, 3000},
});
static_assert(kVesaMapping == 0 && kJeidaMapping == 1);
constexpr std::string_view kTwoChannelsKey = "Attr/27";
constexpr std::string_view kPowerMethodKey = "FpInfo/BkltMethod";  // 1 has the port's driver keep the delays

using XorgOptions = std::map<std::string, Token>;  // by their whole name, in lower case

void read_xorg_settings(const XorgOptions& options, std::string_view port, Candidate& candidate) {
  const auto stated = [&](std::string_view key) -> std::optional<Stated> {
    const auto found = options.find(to_lower(fmt::format("{}{}", port, key)));
    if (found == options.end()) return std::nullopt;
    const auto value = parse_integer(trim(found->second.text));
    if (value && *value <= kMostStated) return Stated{*value, found->second.at};
    warn_dropped(candidate, found->second.at, fmt::format("{} {}", key, quote(found->second.text)));
    return std::nullopt;
  };
  if (const auto two = stated(kTwoChannelsKey)) {
    candidate.sheet.interface = two->value != 0 ? Interface::lvds_dual : Interface::lvds;
  }
  const bool keeps_delays = stated(kPowerMethodKey).value_or(Stated{}).value == 1;
  for (const XorgSetting& row : kXorgSettings) {
    const auto value = stated(row.key);
    if (!value || (row.key.starts_with("FpInfo") && !keeps_delays)) continue;
    set_setting(candidate, row.setting, {value->value * row.step, value->at}, row.key);
  }
}

std::vector<std::pair<std::string_view, std::int64_t>> xorg_settings_of(const Datasheet& sheet, Findings& findings) {
  std::vector<std::pair<std::string_view, std::int64_t>> options;
  if (const int channels = lvds_channels(sheet.interface)) options.emplace_back(kTwoChannelsKey, channels - 1);
  for (const XorgSetting& row : kXorgSettings) {
    const auto value = sheet.settings.value(row.setting);
    if (!value) continue;
    const std::int64_t steps = (*value + row.step - 1) / row.step;  // a delay is rounded up
    if (steps <= row.most) {
      options.emplace_back(row.key, steps);
    } else {
      warn_not_exported(sheet, row.setting,
                        fmt::format("{} would be {}, and holds at most {}", row.key, steps, row.most), findings);
    }
  }
  if (!options.empty() && options.back().first.starts_with("FpInfo")) options.emplace_back(kPowerMethodKey, 1);
  return options;
}

struct XorgDtd {
  std::string_view path;  // "ALL/1/Port/4/Dtd/1"
  Position at;
  std::vector<std::pair<std::string, Token>> options = {};  // by their last name, in lower case
};

void read_xorg_dtd(const XorgDtd& dtd, Candidate& candidate) {
  const auto value_of_key = [&](std::string_view key) {
    std::optional<Stated> value;
    for (const auto& [name, token] : dtd.options) {
      if (name != to_lower(key)) continue;
      const Stated number = whole_number(token, key, candidate.sheet.file);
      if (value && value->value != number.value) {
        refuse("duplicate-key", candidate.sheet.place(token.at),
               fmt::format("{} is {} here, but {} on line {}", key, number.value, value->value, value->at.line));
      }
      value = number;
    }
    return value;
  };
  read_emgd_flags(value_of_key("Flags").value_or(Stated{}), candidate);
  const auto figure = [&](std::string_view key) {
    const auto value = value_of_key(key);
    if (!value) refuse_missing(candidate, key);
    return *value;
  };
  read_emgd_values(kXorgKeys, figure, candidate);
}

}  // namespace

std::string write_emgd_xorg(const Panel& panel, Findings& findings) {
  std::string text = fmt::format(
      "# {}\n# For the Device section. Port 4 is the integrated LVDS port. The driver uses this timing where that\n"
      "# port's General/EdidAvail or General/EdidNotAvail includes 4 (user DTDs).\n",
      heading_of(panel));
  const auto option = [&](std::string_view key, const std::string& value) {
    text += fmt::format("Option {:<34} \"{}\"\n", fmt::format("\"{}/{}\"", kXorgPort, key), value);
  };
  const EmgdValues values = emgd_values_of(panel, findings);
  for (std::size_t i = 0; i < values.size(); ++i)
    option(fmt::format("Dtd/1/{}", kXorgKeys.at(i)), std::to_string(values.at(i)));
  option("Dtd/1/Flags", fmt::format("{:#x}", emgd_flags_of(panel.native)));
  for (const auto& [key, value] : xorg_settings_of(panel.sheet, findings)) option(key, std::to_string(value));
  return text;
}

void read_emgd_xorg(Input& input) {
  if (!mentions(input.text, "dtd/")) return;
  const std::vector<Token> tokens = tokens_of(input.text, Syntax::config);
  std::vector<XorgDtd> dtds;
  std::map<std::string, std::size_t> by_path;
  XorgOptions options;
  for (const Tokens line : lines_of(tokens)) {
    if (line.size() < 3 || to_lower(line[0].text) != "option") continue;
    const std::string_view name = trim(line[1].text);
    options.insert_or_assign(to_lower(name), line[2]);
    if (!mentions(name, "dtd/")) continue;
    const std::string_view path = name.substr(0, name.rfind('/'));
    const auto [entry, is_new] = by_path.emplace(to_lower(path), dtds.size());
    if (is_new) dtds.push_back({path, line[0].at});
    dtds[entry->second].options.emplace_back(to_lower(name.substr(path.size() + 1)), line[2]);
  }
  for (const XorgDtd& dtd : dtds) {
    input.add("EMGD's " + quote(dtd.path), dtd.at, [&](Candidate& candidate) {
      read_xorg_dtd(dtd, candidate);
      read_xorg_settings(options, dtd.path.substr(0, to_lower(dtd.path).rfind("dtd/")), candidate);
    });
  }
}

}  // namespace dtdgen
