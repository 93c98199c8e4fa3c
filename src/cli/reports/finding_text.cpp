#include "cli/reports/finding_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "support/text.hpp"

namespace dtdgen {
namespace {

std::string painted(std::string_view text, Severity severity, bool colour) {
  constexpr std::array kColours = {36, 35, 31};  // ECMA-48: cyan, magenta, red
  if (!colour) return std::string(text);
  return fmt::format("\x1b[1;{}m{}\x1b[0m", kColours.at(static_cast<std::size_t>(severity)), text);
}

// The byte at which character number `index` starts.
std::size_t offset_of(std::string_view text, int index) {
  std::size_t offset = 0;
  for (; offset < text.size(); ++offset) {
    if ((text[offset] & 0xc0) != 0x80 && index-- <= 0) break;
  }
  return offset;
}

// Of a long line, only the part around the column.
std::string excerpt(std::string_view line, const Finding& finding, bool colour) {
  constexpr int kContext = 80;
  const Position at = finding.place.at;
  const std::size_t first = offset_of(line, at.column - 1 - kContext);
  const std::size_t caret = offset_of(line, at.column - 1);
  const auto shown = [&](std::size_t from, std::size_t to) {
    return printable(replace_all(line.substr(from, to - from), "\t", " "));
  };
  const std::string before = (first > 0 ? "..." : "") + shown(first, caret);
  std::string indent;
  for (const char byte : before) indent.append((byte & 0xc0) == 0x80 ? 0 : 1, ' ');
  const std::size_t last = offset_of(line, at.column - 1 + kContext);
  return fmt::format("{:>5} | {}{}{}\n      | {}{}\n", at.line, before, shown(caret, last),
                     last < line.size() ? "..." : "", indent, painted("^", finding.severity, colour));
}

}  // namespace

bool is_worth_printing(const Finding& finding, const Findings& all) {
  // A note is left out where the finding beside it here says the same. The VBT's checksum is always left out: it is
  // wrong in nearly every vendor's table, and no reader checks it.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> kSaidBy = {
      {{"vbt-checksum", "vbt-checksum"},
       {"sim-edid-preferred", "edid-preferred"},
       {"sim-mode-refused", "no-centre-pan"}}};
  return finding.severity != Severity::note || std::ranges::none_of(kSaidBy, [&](const auto& pair) {
           return pair.first == finding.code && std::ranges::count(all.items, pair.second, &Finding::code) > 0;
         });
}

std::string text_of(const Finding& finding, bool colour, std::string_view source_line) {
  const Place& place = finding.place;
  std::string text = place.file.empty() ? "dtdgen" : printable(place.file);
  if (place.at.line > 0) text += fmt::format(":{}:{}", place.at.line, place.at.column);
  text +=
      fmt::format(": {}: {}", painted(name_of(finding.severity), finding.severity, colour), printable(finding.message));
  if (!finding.waiver.empty()) text += fmt::format(" (waived: {})", printable(finding.waiver));
  text += fmt::format(" [{}]\n", finding.code);
  if (!source_line.empty()) text += excerpt(source_line, finding, colour);
  if (finding.help.empty() || !finding.waiver.empty()) return text;
  std::string_view label = "help:";
  for (const std::string_view line : split(finding.help, '\n')) {
    text += fmt::format("  {:<5} {}\n", std::exchange(label, ""), printable(line));
  }
  return text;
}

}  // namespace dtdgen
