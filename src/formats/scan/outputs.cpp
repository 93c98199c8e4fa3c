#include "formats/scan/outputs.hpp"

#include <algorithm>
#include <array>

#include "formats/scan/pattern.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kLongestOutputName = 64;

enum class Reach {
  line,       // the heading's own
  mode_list,  // up to the next entry of the log that is no mode
  section,    // up to the next heading
};

struct Heading {
  std::string_view key;      // in lower case; it spares most lines the tokenising
  std::string_view pattern;  // the last word that it takes is the name; without one, it ends a section
  Reach reach;
  bool starts_line = false;
  std::string_view name = {};  // in place of what the pattern takes
};

// The first row that fits a line counts.
constexpr auto kHeadings = std::to_array<Heading>({
    // modetest
    {"connect", "# # connected ?", Reach::section, true},
    {"connect", "# # disconnected ?", Reach::section, true},
    {"unknown", "# # unknown ?", Reach::section, true},
    {"crtcs:", "crtcs", Reach::section, true},
    // An X server's log. It prints an EDID's modes again, without a name, whenever a client asks for the outputs.
    {"output", "edid for output ?", Reach::section},
    {"output", "probed modes for output ?", Reach::mode_list},
    {"): output ", "output", Reach::section},
    {"ddc gathered", "ddc gathered", Reach::section},
    // i915_display_info in debugfs, and the kernel's log
    {"]: status:", "connector # ? status", Reach::section},
    {"status:", "connector # type ? status", Reach::section},
    {"probed modes", "connector # ? probed modes", Reach::mode_list},
    {"[connector:", "connector # ?", Reach::line},
    {"[crtc:", "crtc #", Reach::section},
    {"intel_lvds_init", "using", Reach::mode_list, false, "LVDS"},
    // xrandr. After the last output it lists the modes that belong to none.
    {"connect", "? connected", Reach::section, true},
    {"connect", "? disconnected", Reach::section, true, "no output"},
    {"connect", "? unknown connection", Reach::section, true},
});

struct Scope {
  std::string_view output;
  Reach reach = Reach::section;
};

std::optional<Scope> heading_in(std::string_view line, std::string_view lower) {
  for (const Heading& heading : kHeadings) {
    if (lower.find(heading.key) == std::string_view::npos) continue;
    const std::vector<Token> tokens = tokens_of(line, Syntax::report);
    const std::vector<Match> matches = matches_of(tokens, heading.pattern);
    if (matches.empty() || (heading.starts_line && !matches[0].before.empty())) continue;
    const bool is_named = heading.name.empty() && heading.pattern.find('?') != std::string_view::npos;
    return Scope{is_named ? matches[0].taken.back().text.substr(0, kLongestOutputName) : heading.name, heading.reach};
  }
  return std::nullopt;
}

bool is_other_log_entry(std::string_view lower) {
  const auto has = [&](std::string_view word) { return lower.find(word) != std::string_view::npos; };
  return (has("(ii)") || has("[drm")) && !has("modeline") && !has("probed mode");
}

}  // namespace

std::vector<std::string_view> outputs_by_line(std::string_view text) {
  std::vector<std::string_view> outputs;
  Scope scope;
  std::size_t crtc = 0;  // the line after debugfs's heading of one, whose connector follows its modes
  for (const std::string_view line : split(text, '\n')) {
    const std::string lower = to_lower(line);
    if (const auto heading = heading_in(line, lower)) {
      scope = *heading;
      if (crtc != 0 && scope.reach == Reach::line)
        std::fill(outputs.begin() + static_cast<std::ptrdiff_t>(crtc - 1), outputs.end(), scope.output);
      crtc = trim(lower).starts_with("[crtc:") ? outputs.size() + 1 : 0;
    } else if (scope.reach == Reach::line || (scope.reach == Reach::mode_list && is_other_log_entry(lower))) {
      scope = {};
    }
    outputs.push_back(scope.output);
  }
  return outputs;
}

bool is_built_in(std::string_view output) {
  constexpr auto kKinds = std::to_array<std::string_view>({"lvds", "edp", "dsi", "dpi", "lcd", "panel"});
  const std::string name = to_lower(output);
  return std::any_of(kKinds.begin(), kKinds.end(), [&](std::string_view kind) { return name.starts_with(kind); });
}

}  // namespace dtdgen
