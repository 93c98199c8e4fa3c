// X's modeline (xorg.conf(5)): a name, the clock in MHz, each axis as four positions, and flags.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/format.hpp"
#include "formats/scan/tokens.hpp"
#include "formats/scan/x_flags.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kModelineNumbers = 9;
constexpr std::array<std::string_view, 4> kPositionNames = {"display", "sync start", "sync end", "total"};

// What follows the keyword, in xorg.conf, in an X server's log and in an xrandr command; or the whole of a line
// that has the numbers alone. Nothing for any other line.
std::optional<Tokens> modeline_in(Tokens line) {
  // A comment of C or a tag of XML, in a file of another format, may hold any words.
  if (line[0].text.starts_with("/*") || line[0].text.starts_with("//") || line[0].text.starts_with('<')) return {};
  bool is_logged = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const bool is_keyword = !line[i].is_string && to_lower(line[i].text) == "modeline" && (i == 0 || is_logged);
    if (is_keyword || line[i].is("--newmode")) return line.subspan(i + 1);
    is_logged = is_logged || line[i].is("(II)") || line[i].is("(**)");
  }
  const Tokens figures = line.subspan(line[0].is_string ? 1 : 0);
  const auto end = std::find_if(figures.begin(), figures.end(),
                                [](const Token& token) { return !parse_decimal(token.text, 0).has_value(); });
  if (static_cast<std::size_t>(end - figures.begin()) != kModelineNumbers) return {};
  // Nine numbers could be anything, so they need a name, a flag or a clock with decimals beside them.
  const bool has_flag = end != figures.end() && mentions(end->text, "sync");
  const bool has_decimals = figures[0].text.find('.') != std::string_view::npos;
  if (!line[0].is_string && !has_flag && !has_decimals) return {};
  return line;
}

// The kernel's log has the keyword too, before  0:"1024x768"  or  "1024x768": , and other numbers.
bool is_kernel_mode(Tokens words) {
  return words.size() > 1 && (words[1].is(":") || (words[0].text.ends_with(':') && words[1].is_string));
}

// The words of a modeline, with those that a mailer or a backslash has moved to the next lines, which it takes off.
std::vector<Token> unwrapped(Tokens start, std::span<const Tokens>& lines) {
  std::vector<Token> words(start.begin(), start.end());
  for (; !lines.empty(); lines = lines.subspan(1)) {
    const bool is_continued = !words.empty() && words.back().is("\\");
    if (is_continued) words.pop_back();
    const Tokens next = lines[0];
    const auto last = [&](std::string_view end) { return !words.empty() && words.back().text.ends_with(end); };
    const auto numbers = static_cast<std::size_t>(std::count_if(words.begin(), words.end(), is_number));
    // A log ends the line with "(48.4 kHz eP)".
    const bool has_rate = next[0].text.starts_with('(') && is_number({next[0].text.substr(1)});
    const bool in_remark = !last(")") && (next[0].text.starts_with("kHz") || last("kHz"));
    const bool has_more_values = is_number(next[0]) || (words.empty() && next[0].is_string);
    const bool has_more_flags = !leading_x_flags(next).empty() || has_rate || in_remark;
    const bool goes_on = numbers < kModelineNumbers ? has_more_values : has_more_flags;
    if (words.size() > 4 * kModelineNumbers || (!is_continued && !goes_on)) break;
    words.insert(words.end(), next.begin(), next.end());
  }
  return words;
}

void read_one_modeline(Tokens words, Candidate& candidate) {
  const std::string& file = candidate.sheet.file;
  // A log has the refresh behind the name: "1024x768"x60.0
  if (!words.empty() && words[0].text.starts_with('x')) words = words.subspan(1);
  if (words.size() < kModelineNumbers) {
    refuse("missing-figure", candidate.place(),
           fmt::format("{} has {}; it needs {}: the clock, then display, sync start, sync end and total of each axis",
                       candidate.label, counted(static_cast<long long>(words.size()), "number"), kModelineNumbers));
  }
  candidate.sheet.pixel_clock_hz = figure_of(megahertz(words[0], file));
  for (const Direction direction : kDirections) {
    std::array<Stated, 4> at;
    for (std::size_t i = 0; i < at.size(); ++i) {
      at.at(i) = whole_number(words[(direction == Direction::horizontal ? 1 : 5) + i],
                              fmt::format("the {} {}", name_of(direction), kPositionNames.at(i)), file);
    }
    set_positions(candidate.sheet.axis(direction), at[0], at[1], at[2], at[3]);
  }
  // The P in a log's remark is for preferred.
  const Tokens rest = words.subspan(kModelineNumbers);
  const auto remark =
      std::find_if(rest.begin(), rest.end(), [](const Token& token) { return token.text.starts_with('('); });
  if (remark != rest.end() && rest.back().text.ends_with("P)")) candidate.mark = "preferred";
  read_x_flags({rest.begin(), remark}, candidate);
}

}  // namespace

std::string write_modeline(const Panel& panel, Findings& findings) {
  check_totals(panel, kMostCount, "a mode of the X server", findings);
  const Timing& timing = panel.native;
  const auto positions = [](const Axis& axis) {
    return fmt::format("{} {} {} {}", axis.active, axis.active + axis.front_porch, axis.total() - axis.back_porch,
                       axis.total());
  };
  const auto sign = [](const Axis& axis) { return axis.polarity == Polarity::positive ? '+' : '-'; };
  return fmt::format("# {}\nModeline \"{}x{}_{:.2f}\"  {}  {}  {}  {}hsync {}vsync\n", heading_of(panel),
                     timing.horizontal.active, timing.vertical.active, refresh_hz(timing),
                     decimal_text(timing.pixel_clock_khz, 3), positions(timing.horizontal), positions(timing.vertical),
                     sign(timing.horizontal), sign(timing.vertical));
}

void read_modeline(Input& input) {
  const std::vector<Token> tokens = tokens_of(input.text, Syntax::config);
  const std::vector<Tokens> lines = lines_of(tokens);
  for (std::span<const Tokens> rest = lines; !rest.empty();) {
    const Tokens line = rest[0];
    rest = rest.subspan(1);
    const auto start = modeline_in(line);
    if (!start) continue;
    const std::vector<Token> whole = unwrapped(*start, rest);
    const Tokens words = whole;
    if (words.empty() || is_kernel_mode(words)) continue;
    const bool has_name = words[0].is_string || !parse_decimal(words[0].text, 0);
    const std::string_view name = has_name ? words[0].text : "";
    input.add(has_name ? "modeline " + quote(name) : "the modeline", line[0].at, [&](Candidate& candidate) {
      set_name(candidate, name);
      read_one_modeline(words.subspan(has_name ? 1 : 0), candidate);
    });
  }
}

}  // namespace dtdgen
