// A mode of fbset's /etc/fb.modes (fb.modes(5)), which is also what fbset prints.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/fbdev.hpp"
#include "formats/format.hpp"
#include "formats/scan/tokens.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

struct ModeBody {
  Tokens words;
  const Candidate& candidate;

  // What follows `keyword`; empty where the mode does not have it.
  [[nodiscard]] Tokens after(std::string_view keyword) const {
    const auto found =
        std::find_if(words.begin(), words.end(), [&](const Token& word) { return to_lower(word.text) == keyword; });
    return found == words.end() ? Tokens{} : Tokens{found + 1, words.end()};
  }

  [[nodiscard]] Stated number(std::string_view keyword, std::size_t index, std::string_view name) const {
    const Tokens values = after(keyword);
    if (index >= values.size()) refuse_missing(candidate, fmt::format("'{}' line with its {}", keyword, name));
    return whole_number(values[index], name, candidate.sheet.file);
  }

  // Where the option has the value `on`, and not `off`, which is fbset's default.
  [[nodiscard]] std::optional<Position> option(std::string_view keyword, std::string_view off,
                                               std::string_view on) const {
    const Tokens values = after(keyword);
    if (values.empty() || to_lower(values[0].text) == off) return std::nullopt;
    if (to_lower(values[0].text) != on) {
      refuse("bad-value", candidate.sheet.place(values[0].at),
             fmt::format("{} is {}; it must be {} or {}", keyword, quote(values[0].text), off, on));
    }
    return values[0].at;
  }
};

void read_fb_mode(Tokens words, Candidate& candidate) {
  if (words.empty() || to_lower(words.back().text) != "endmode") refuse_missing(candidate, "'endmode'");
  const ModeBody body{words, candidate};
  const auto timing = [&](std::size_t index, std::string_view name) { return body.number("timings", index, name); };
  Datasheet& sheet = candidate.sheet;
  // The left and upper margins come before the picture, so they are the back porches.
  set_clock_period(candidate, timing(0, "pixclock"));
  set_parts(sheet.horizontal, body.number("geometry", 0, "xres"), timing(2, "right margin"), timing(5, "hslen"),
            timing(1, "left margin"));
  set_parts(sheet.vertical, body.number("geometry", 1, "yres"), timing(4, "lower margin"), timing(6, "vslen"),
            timing(3, "upper margin"));
  sheet.horizontal.polarity = polarity_if(body.option("hsync", "low", "high").has_value());
  sheet.vertical.polarity = polarity_if(body.option("vsync", "low", "high").has_value());
  if (const auto at = body.option("laced", "false", "true")) refuse_feature(candidate, *at, "interlace");
  if (const auto at = body.option("double", "false", "true")) refuse_feature(candidate, *at, "double scan");
  if (const auto at = body.option("csync", "low", "high")) warn_dropped(candidate, *at, "composite sync");
  if (const auto at = body.option("gsync", "low", "high")) warn_dropped(candidate, *at, "sync on green");
  if (const auto at = body.option("extsync", "false", "true")) warn_dropped(candidate, *at, "external sync");
  if (const auto at = body.option("bcast", "false", "true")) warn_dropped(candidate, *at, "broadcast timing");
}

}  // namespace

std::string write_fbmodes(const Panel& panel, Findings& findings) {
  const auto& [khz, h, v] = panel.native;
  const auto level = [](const Axis& axis) { return axis.polarity == Polarity::positive ? "high" : "low"; };
  return fmt::format(
      "# {0}\nmode \"{1}x{2}-{3}\"\n    geometry {1} {2} {1} {2} {4}\n    timings {5} {6} {7} {8} {9} {10} {11}\n"
      "    hsync {12}\n    vsync {13}\nendmode\n",
      heading_of(panel), h.active, v.active, std::llround(refresh_hz(panel.native)), kFramebufferDepth,
      period_ps(panel, findings), h.back_porch, h.front_porch, v.back_porch, v.front_porch, h.sync, v.sync, level(h),
      level(v));
}

void read_fbmodes(Input& input) {
  if (!mentions(input.text, "geometry")) return;
  const std::vector<Token> tokens = tokens_of(input.text, Syntax::config);
  const auto starts_mode = [&](std::size_t i) {
    const bool starts_line = i == 0 || tokens[i - 1].at.line != tokens[i].at.line;
    return starts_line && i + 1 < tokens.size() && to_lower(tokens[i].text) == "mode" && tokens[i + 1].is_string;
  };
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (!starts_mode(i)) continue;
    std::size_t end = i + 2;
    while (end < tokens.size() && !starts_mode(end) && to_lower(tokens[end - 1].text) != "endmode") ++end;
    input.add("fb.modes mode " + quote(tokens[i + 1].text), tokens[i].at, [&](Candidate& candidate) {
      set_name(candidate, tokens[i + 1].text);
      read_fb_mode(Tokens(tokens).subspan(i + 2, end - i - 2), candidate);
    });
  }
}

}  // namespace dtdgen
