// The timing registers of Intel's display pipes, as intel_reg_dumper, 'intel_reg dump' and old X drivers print them:
//   HTOTAL_B: 0x051f03ff (1024 active, 1312 total)
//   HTOTAL_B (0x00061000): 0x051f03ff (1024 active, 1312 total)
//   pipe B dot 48000 n 5 m1 0 m2 105 p1 3 p2 14
// The bits are those of Linux's i915_reg.h.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "formats/format.hpp"
#include "formats/scan/pattern.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::int64_t kRegisterEnable = 1LL << 31;
constexpr std::int64_t kPipeInterlaced = 1 << 23;
constexpr std::int64_t kLvdsOnPipeB = 1 << 30;
constexpr std::int64_t kLvdsVsyncLow = 1 << 21;
constexpr std::int64_t kLvdsHsyncLow = 1 << 20;
constexpr std::int64_t kLvdsSecondChannel = 3 << 4;

constexpr std::array<std::string_view, 4> kDumpedPipes = {"A", "B", "C", "EDP"};

// By name in lower case. A pipe's clock in kHz stands under "dot_a" and so on.
using RegisterDump = std::map<std::string, Stated>;

// The name and the value on one line of a dump, which may start with a log's prefix.
std::optional<std::pair<std::string, Stated>> register_on(Tokens line) {
  if (const auto clocks = matches_of(line, "pipe ? dot #"); !clocks.empty()) {
    const Token& khz = clocks[0].taken[1];
    return {{"dot_" + to_lower(clocks[0].taken[0].text),
             {std::min(parse_integer(khz.text).value_or(0), kMostStated), khz.at}}};
  }
  const auto is_hex = [](const Token& token) { return token.text.starts_with("0x") && token.text.size() == 10; };
  auto value = std::ranges::find_if(line, is_hex);
  if (value == line.begin() || value == line.end()) return std::nullopt;
  const Token& name = value[-1];
  if (value + 1 != line.end() && is_hex(value[1])) ++value;  // the first was the register's address
  const auto number = parse_integer(value->text);
  if (!number) return std::nullopt;
  return {{to_lower(name.text), {*number, name.at}}};
}

// A log may have several dumps. A timing register or the LVDS port that comes again starts the next.
std::vector<RegisterDump> register_dumps(std::string_view text) {
  const std::vector<Token> tokens = tokens_of(text, Syntax::report);
  std::vector<RegisterDump> dumps(1);
  for (const Tokens line : lines_of(tokens)) {
    const auto found = register_on(line);
    if (!found) continue;
    const std::string& name = found->first;
    const bool marks_dump =
        name == "lvds" || name.starts_with("htotal_") || (name.starts_with("pipe") && name.ends_with("conf"));
    if (marks_dump && dumps.back().contains(name)) dumps.emplace_back();
    dumps.back().insert(*found);
  }
  return dumps;
}

struct DumpedPipe {
  const RegisterDump& dump;
  std::string_view name;

  // `pattern` has {} for the pipe's name.
  [[nodiscard]] std::optional<Stated> find(std::string_view pattern) const {
    const auto found = dump.find(to_lower(replace_all(pattern, "{}", name)));
    return found == dump.end() ? std::nullopt : std::optional(found->second);
  }

  // The LVDS port's register, if that port is on and shows this pipe.
  [[nodiscard]] std::optional<Stated> lvds() const {
    const auto port = find("LVDS");
    if (!port || (port->value & kRegisterEnable) == 0) return std::nullopt;
    return name == ((port->value & kLvdsOnPipeB) != 0 ? "B" : "A") ? port : std::nullopt;
  }
};

// A timing register holds two positions, each minus one.
Stated low_position(Stated bits) {
  return {(bits.value & 0xffff) + 1, bits.at};
}

Stated high_position(Stated bits) {
  return {(bits.value >> 16) + 1, bits.at};
}

// Returns the four positions as a modeline has them.
std::string read_dumped_axis(const DumpedPipe& pipe, Direction direction, Candidate& candidate) {
  const std::string letter = direction == Direction::horizontal ? "H" : "V";
  const auto required = [&](const std::string& pattern) {
    const auto bits = pipe.find(pattern);
    if (!bits) refuse_missing(candidate, replace_all(pattern, "{}", pipe.name));
    return *bits;
  };
  const Stated total = required(letter + "TOTAL_{}");
  const Stated sync = required(letter + "SYNC_{}");
  // A picture that is centred on the panel has borders, and then the active size is not the panel's.
  if (const auto blank = pipe.find(letter + "BLANK_{}");
      blank && low_position(*blank).value > low_position(total).value) {
    refuse_feature(candidate, blank->at, "borders");
  }
  set_positions(candidate.sheet.axis(direction), low_position(total), low_position(sync), high_position(sync),
                high_position(total));
  return fmt::format("{} {} {} {}", low_position(total).value, low_position(sync).value, high_position(sync).value,
                     high_position(total).value);
}

void read_dumped_port(const DumpedPipe& pipe, Candidate& candidate) {
  const auto lvds = pipe.lvds();
  if (!lvds) {
    for (const Direction direction : kDirections) note_polarity_assumed(candidate, direction);
    return;
  }
  Datasheet& sheet = candidate.sheet;
  candidate.output = "LVDS";
  sheet.interface = (lvds->value & kLvdsSecondChannel) != 0 ? Interface::lvds_dual : Interface::lvds;
  sheet.horizontal.polarity = polarity_if((lvds->value & kLvdsHsyncLow) == 0);
  sheet.vertical.polarity = polarity_if((lvds->value & kLvdsVsyncLow) == 0);
}

void read_dumped_pipe(const DumpedPipe& pipe, Candidate& candidate) {
  read_dumped_port(pipe, candidate);
  if (const auto config = pipe.find("PIPE{}CONF")) {
    if ((config->value & kRegisterEnable) != 0) candidate.mark = "enabled";
    if ((config->value & kPipeInterlaced) != 0) refuse_feature(candidate, config->at, "interlace");
  }
  const std::string horizontal = read_dumped_axis(pipe, Direction::horizontal, candidate);
  const std::string vertical = read_dumped_axis(pipe, Direction::vertical, candidate);
  const auto khz = pipe.find("dot_{}");
  if (!khz) {
    refuse("missing-figure", candidate.place(),
           fmt::format("{} has no pixel clock: there is no line 'pipe {} dot ...'", candidate.label, pipe.name),
           fmt::format("import this line, with the clock in MHz in place of CLOCK: Modeline \"panel\" CLOCK {} {}",
                       horizontal, vertical));
  }
  set_clock_khz(candidate, *khz);
}

}  // namespace

void read_intel_registers(Input& input) {
  // An X server's log may have a dump beside the EDID and the modes, which say more.
  if (!input.candidates.empty() || !mentions(input.text, "htotal_")) return;
  for (const RegisterDump& dump : register_dumps(input.text)) {
    for (const std::string_view name : kDumpedPipes) {
      const DumpedPipe pipe{dump, name};
      const auto total = pipe.find("HTOTAL_{}");
      if (!total || total->value == 0) continue;
      input.add(fmt::format("pipe {} of the register dump", name), total->at,
                [&](Candidate& candidate) { read_dumped_pipe(pipe, candidate); });
    }
  }
}

}  // namespace dtdgen
