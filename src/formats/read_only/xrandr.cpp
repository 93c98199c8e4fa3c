// The modes that 'xrandr --verbose' lists, for an output without an EDID, as many built-in panels are:
//   1024x600 (0x45) 54.200MHz -HSync -VSync *current +preferred
//         h: width  1024 start 1133 end 1205 total 1386 skew    0 clock  39.11KHz
//         v: height  600 start  607 end  613 total  652           clock  59.98Hz
#include <fmt/core.h>

#include <set>

#include "formats/format.hpp"
#include "formats/scan/outputs.hpp"
#include "formats/scan/tokens.hpp"
#include "formats/scan/x_flags.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

Stated xrandr_figure(Tokens line, std::string_view name, const Candidate& candidate) {
  for (std::size_t i = 0; i + 1 < line.size(); ++i) {
    if (line[i].is(name)) return whole_number(line[i + 1], name, candidate.sheet.file);
  }
  refuse_missing(candidate, name);
}

void read_xrandr_mode(Tokens head, Tokens horizontal, Tokens vertical, Candidate& candidate) {
  std::vector<Token> flags;
  for (const Token& word : head.subspan(3)) {
    if (word.is("+preferred")) candidate.mark = "preferred";
    if (!word.is("+preferred") && !word.is("*current")) flags.push_back(word);
  }
  const std::string_view clock = head[2].text.substr(0, head[2].text.find("MHz"));
  candidate.sheet.pixel_clock_hz = figure_of(megahertz({clock, head[2].at}, candidate.sheet.file));
  const auto read_axis = [&](AxisSheet& axis, Tokens line, std::string_view active) {
    set_positions(axis, xrandr_figure(line, active, candidate), xrandr_figure(line, "start", candidate),
                  xrandr_figure(line, "end", candidate), xrandr_figure(line, "total", candidate));
  };
  read_axis(candidate.sheet.horizontal, horizontal, "width");
  read_axis(candidate.sheet.vertical, vertical, "height");
  if (const Stated skew = xrandr_figure(horizontal, "skew", candidate); skew.value != 0) {
    refuse_feature(candidate, skew.at, fmt::format("hskew {}", skew.value));
  }
  read_x_flags(flags, candidate);
}

}  // namespace

void read_xrandr(Input& input) {
  if (!mentions(input.text, "skew")) return;
  const std::vector<Token> tokens = tokens_of(input.text, Syntax::config);
  const std::vector<Tokens> lines = lines_of(tokens);
  // An output's EDID comes before its modes, and says more.
  const std::vector<std::string_view> outputs = outputs_by_line(input.text);
  const auto output_at = [&](Position at) { return outputs.at(static_cast<std::size_t>(at.line) - 1); };
  std::set<const char*> with_edid;
  for (const Candidate& candidate : input.candidates) {
    if (candidate.sheet.edid.year) with_edid.insert(output_at(candidate.at).data());
  }
  for (std::size_t i = 0; i + 2 < lines.size(); ++i) {
    const Tokens line = lines[i];
    if (line.size() < 3 || !lines[i + 1][0].is("h:") || !lines[i + 2][0].is("v:")) continue;
    if (with_edid.contains(output_at(line[0].at).data())) continue;
    input.add("xrandr's mode " + quote(line[0].text), line[0].at,
              [&](Candidate& candidate) { read_xrandr_mode(line, lines[i + 1], lines[i + 2], candidate); });
  }
}

}  // namespace dtdgen
