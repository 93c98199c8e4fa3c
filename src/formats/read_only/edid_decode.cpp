// A timing as edid-decode prints it, for output that lacks the hex dump:
//   DTD 1:  1366x768    60.0 Hz 683:384   47.4 kHz   72.300000 MHz (309 mm x 174 mm)
//                Hfront   48 Hsync  32 Hback   80 Hpol N
//                Vfront    3 Vsync   5 Vback   14 Vpol N
// Its older releases print:
//   Detailed mode: Clock 72.300 MHz, 309 mm x 174 mm
//                  1366 1414 1446 1526 hborder 0
//                   768  771  776  790 vborder 0
//                  -hsync -vsync
#include <fmt/core.h>

#include <algorithm>

#include "formats/format.hpp"
#include "formats/scan/pattern.hpp"
#include "formats/scan/x_flags.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// The word `distance` after (or before) the word `name`. Null where there is none.
const Token* word_beside(Tokens line, std::string_view name, std::ptrdiff_t distance) {
  const auto found = std::find_if(line.begin(), line.end(), [&](const Token& token) { return token.is(name); });
  const std::ptrdiff_t index = found - line.begin() + distance;
  if (found == line.end() || index < 0 || index >= std::ssize(line)) return nullptr;
  return &line[static_cast<std::size_t>(index)];
}

void read_decoded_axis(Tokens line, Direction direction, const Token& active, Candidate& candidate) {
  const std::string letter = direction == Direction::horizontal ? "H" : "V";
  const auto figure = [&](const std::string& name) {
    const Token* word = word_beside(line, name, 1);
    if (word == nullptr) refuse_missing(candidate, name);
    // A broken DTD has a negative back porch, which is refused later by that name.
    const bool is_negative = word->text.starts_with('-');
    const Stated size = whole_number({word->text.substr(is_negative ? 1 : 0), word->at}, name, candidate.sheet.file);
    return Stated{is_negative ? -size.value : size.value, size.at};
  };
  if (const Token* border = word_beside(line, letter + "border", 0)) refuse_feature(candidate, border->at, "borders");
  AxisSheet& axis = candidate.sheet.axis(direction);
  set_parts(axis, whole_number(active, name_of(Field{direction, AxisPart::active}), candidate.sheet.file),
            figure(letter + "front"), figure(letter + "sync"), figure(letter + "back"));
  const Token* polarity = word_beside(line, letter + "pol", 1);
  if (polarity == nullptr) note_polarity_assumed(candidate, direction);
  axis.polarity = polarity_if(polarity != nullptr && polarity->is("P"));
}

void read_decoded_timing(Tokens head, Tokens horizontal, Tokens vertical, Candidate& candidate) {
  const Token* size = word_beside(head, "Hz", -2);
  const Token* clock = word_beside(head, "MHz", -1);
  if (size == nullptr || clock == nullptr) refuse_missing(candidate, "line with its size and its clock");
  if (size->text.ends_with('i')) refuse_feature(candidate, size->at, "interlace");
  candidate.sheet.pixel_clock_hz = figure_of(megahertz(*clock, candidate.sheet.file));
  const std::vector<std::string_view> sides = split(size->text, 'x');
  if (sides.size() != 2) refuse_missing(candidate, "size such as 1366x768");
  read_decoded_axis(horizontal, Direction::horizontal, {sides[0], size->at}, candidate);
  read_decoded_axis(vertical, Direction::vertical, {sides[1], size->at}, candidate);
  const Token* width = word_beside(head, "mm", -1);
  const Token* height = word_beside(head, "mm)", -1);
  if (width == nullptr || height == nullptr) return;
  set_size(candidate, parse_integer(replace_all(width->text, "(", "")).value_or(0),
           parse_integer(height->text).value_or(0));
}

void read_detailed_modes(Input& input) {
  const std::size_t first = input.candidates.size();
  // Some releases print the three parts of the blanking in place of "hborder 0". `vertical` is the index of the first
  // vertical value.
  for (const auto& [axis, vertical] : {std::pair("? #", 9U), std::pair("? ? ?", 10U)}) {
    const std::string pattern = fmt::format("detailed mode clock # mhz # mm x # mm # # # # {0} # # # # {0}", axis);
    const std::size_t at = vertical;
    for_each_match(input, "detailed mode:", pattern, [&](const Match& mode) {
      const bool has_border = mode.taken[7].is("hborder");
      if (has_border != (at == 9)) return;
      input.add(fmt::format("edid-decode's timing on line {}", mode.at.line), mode.at, [&](Candidate& candidate) {
        if (input.candidates.size() == first) candidate.mark = "first";
        candidate.sheet.pixel_clock_hz = figure_of(megahertz(mode.taken[0], input.file));
        set_size(candidate, mode.number(1, candidate).value, mode.number(2, candidate).value);
        mode.set_axis(Direction::horizontal, 3, candidate);
        mode.set_axis(Direction::vertical, at, candidate);
        if (has_border && (!mode.taken[8].is("0") || !mode.taken[14].is("0"))) {
          refuse_feature(candidate, mode.taken[7].at, "borders");
        }
        read_x_flags(leading_x_flags(mode.after), candidate);
      });
    });
  }
}

}  // namespace

void read_edid_decode(Input& input) {
  if (input.has_edid) return;
  read_detailed_modes(input);
  if (!mentions(input.text, "hfront ")) return;
  const std::vector<Token> tokens = tokens_of(input.text, Syntax::config);
  const std::vector<Tokens> lines = lines_of(tokens);
  for (std::size_t i = 0; i + 2 < lines.size(); ++i) {
    if (!lines[i + 1][0].is("Hfront") || !lines[i + 2][0].is("Vfront")) continue;
    const Tokens head = lines[i];
    input.add(fmt::format("edid-decode's timing on line {}", head[0].at.line), head[0].at, [&](Candidate& candidate) {
      // Its flags say where DisplayID prefers another.
      if ((head.size() > 1 && head[0].is("DTD") && head[1].is("1:")) ||
          std::any_of(head.begin(), head.end(), [](const Token& word) { return word.text.starts_with("preferred"); })) {
        candidate.mark = "preferred";
      }
      read_decoded_timing(head, lines[i + 1], lines[i + 2], candidate);
    });
  }
}

}  // namespace dtdgen
