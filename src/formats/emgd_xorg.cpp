// The Dtd options in the Device section of EMGD's xorg.conf:  Option "ALL/1/Port/4/Dtd/1/PixelClock" "65000"
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "formats/emgd.hpp"
#include "formats/format.hpp"
#include "formats/scan/tokens.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// "Sync" is the front porch, and "SyncPulse" the sync.
constexpr EmgdKeys kXorgKeys = {"PixelClock", "HorzActive", "HorzSync",      "HorzSyncPulse", "HorzBlank",
                                "VertActive", "VertSync",   "VertSyncPulse", "VertBlank"};
// Configuration 1, and its port 4, which is the integrated LVDS port.
constexpr std::string_view kXorgPort = "ALL/1/Port/4";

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
    text += fmt::format("Option {:<34} \"{}\"\n", fmt::format("\"{}/Dtd/1/{}\"", kXorgPort, key), value);
  };
  const EmgdValues values = emgd_values_of(panel, findings);
  for (std::size_t i = 0; i < values.size(); ++i) option(kXorgKeys.at(i), std::to_string(values.at(i)));
  option("Flags", fmt::format("{:#x}", emgd_flags_of(panel.native)));
  return text;
}

void read_emgd_xorg(Input& input) {
  if (!mentions(input.text, "dtd/")) return;
  const std::vector<Token> tokens = tokens_of(input.text, Syntax::config);
  std::vector<XorgDtd> dtds;
  std::map<std::string, std::size_t> by_path;
  for (const Tokens line : lines_of(tokens)) {
    if (line.size() < 3 || to_lower(line[0].text) != "option" || !mentions(line[1].text, "dtd/")) continue;
    const std::string_view name = trim(line[1].text);
    const std::string_view path = name.substr(0, name.rfind('/'));
    const auto [entry, is_new] = by_path.emplace(to_lower(path), dtds.size());
    if (is_new) dtds.push_back({path, line[0].at});
    dtds[entry->second].options.emplace_back(to_lower(name.substr(path.size() + 1)), line[2]);
  }
  for (const XorgDtd& dtd : dtds) {
    input.add("EMGD's " + quote(dtd.path), dtd.at, [&](Candidate& candidate) { read_xorg_dtd(dtd, candidate); });
  }
}

}  // namespace dtdgen
