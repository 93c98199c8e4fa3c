// C initialisers of igd_display_info_t (igd_mode.h of EMGD 1.18), whose positions are in register form.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/emgd.hpp"
#include "formats/format.hpp"
#include "formats/scan/c_text.hpp"
#include "timing/iegd_figures.hpp"
#include "timing/rules.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kMostIegdMembers = 21;
constexpr std::int64_t kIegdTableEnd = 0xffff;

constexpr auto kIegdConstants = std::to_array<Constant>({{"IGD_SCAN_PROGRESSIVE", 0},
                                                         {"IGD_SCAN_INTERLACE", kEmgdInterlace},
                                                         {"IGD_LINE_DOUBLE", kEmgdLineDouble},
                                                         {"IGD_PIXEL_DOUBLE", kEmgdPixelDouble},
                                                         {"IGD_VSYNC_HIGH", kEmgdVsyncHigh},
                                                         {"IGD_HSYNC_HIGH", kEmgdHsyncHigh},
                                                         {"IGD_BLANK_LOW", kEmgdBlankLow},
                                                         {"IGD_MODE_TEXT", 0x10000000},
                                                         {"IGD_MODE_VESA", 0x1000000},
                                                         {"IGD_MODE_DTD", 0x80000},
                                                         {"IGD_MODE_DTD_USER", 0x40000},
                                                         {"IGD_MODE_DTD_FP_NATIVE", kEmgdNative},
                                                         {"IGD_MODE_SUPPORTED", 0x10000},
                                                         {"IGD_MODE_FACTORY", 0x8000},
                                                         {"IGD_MODE_RB", 0x4000},
                                                         {"IGD_TIMING_TABLE_END", kIegdTableEnd}});

std::string record_text(std::string_view title, int width, int height, long long refresh, int khz,
                        const Registers& registers, std::int64_t flags) {
  std::string text = fmt::format("\t{}\t{{\n", c_comment(title));
  const auto row = [&](const std::string& values, std::string_view meaning) {
    text += fmt::format("\t\t{:<12} {}", values + ",", c_comment(meaning));
  };
  row(std::to_string(width), "width");
  row(std::to_string(height), "height");
  row(std::to_string(refresh), "refresh");
  row(std::to_string(khz), "dclk, in kHz");
  for (const auto& [name, value] : fields_of(registers)) row(value, name);
  row("0", "mode_number");
  row(fmt::format("{:#x}", flags), "flags");
  row("0, 0", "x_offset, y_offset");
  row("0, 0, 0", "the driver's own");
  return text + "\t},\n";
}

// Where a record is not declared with its type, it shows itself by its length and by blanking that ends at the totals.
bool is_iegd_record(const Initialiser& initialiser) {
  const auto& members = initialiser.members;
  if (members.empty()) return false;
  const Tokens first = members[0].value;
  if (first[0].is("IGD_TIMING_TABLE_END") || first[0].is("0xffff") || first[0].is("0xFFFF")) return false;
  const bool is_declared =
      std::any_of(initialiser.declaration.begin(), initialiser.declaration.end(), [](const Token& word) {
        return word.is("igd_display_info_t") || word.is("igd_timing_info_t") || word.is("_igd_display_info");
      });
  if ((is_declared && members.size() > 1) || initialiser.find("dclk") != nullptr) return true;
  const auto text = [&](std::size_t index) { return members[index].value[0].text; };
  return members.size() >= kIegdMembers.size() && members.size() <= kMostIegdMembers && !text(0).starts_with('0') &&
         members[0].name.empty() && text(4) == text(6) && text(9) == text(11) && text(3).size() > 3;
}

IegdFigures read_record(Initialiser initialiser, Candidate& candidate) {
  // As in C, a member without a name is the one after the last.
  std::size_t next = 0;
  for (Initialiser::Member& member : initialiser.members) {
    if (member.name.empty() && next < kIegdMembers.size()) member.name = kIegdMembers.at(next);
    next = iegd_member_index(member.name) + 1;
  }
  const MemberReader reader{initialiser, kIegdConstants, candidate};
  IegdFigures record;
  for (std::size_t i = 0; i < kIegdMembers.size(); ++i) {
    const std::string_view name = kIegdMembers.at(i);
    if (name == "refresh" || name == "mode_number") continue;  // neither is part of the timing
    record.members.at(i) = name == "flags" ? reader.flags(name) : reader.required(name);
  }
  return record;
}

// A hint stands next to its native record, and becomes part of that candidate. `records` are those of the last
// candidates of `input`; one that could not be read is empty.
void merge_hints(const std::vector<std::optional<IegdFigures>>& records, Input& input) {
  std::vector<Candidate> own(std::make_move_iterator(input.candidates.end() - std::ssize(records)),
                             std::make_move_iterator(input.candidates.end()));
  input.candidates.resize(input.candidates.size() - own.size());
  const auto merge = [&](std::size_t native, std::size_t hint) {
    const auto& native_record = records[native];
    const auto& hint_record = records[hint];
    if (!native_record || !hint_record || own[native].findings.has_errors()) return false;
    if (!add_iegd_hint(*hint_record, *native_record, own[native])) return false;
    input.candidates.push_back(std::move(own[native]));
    return true;
  };
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (i + 1 < own.size() && (merge(i, i + 1) || merge(i + 1, i))) {
      ++i;
    } else {
      input.candidates.push_back(std::move(own[i]));
    }
  }
}

}  // namespace

std::string write_iegd(const Panel& panel, Findings& findings) {
  check_totals(panel, kMostCount, "an igd_display_info_t", findings);
  const Timing& native = panel.native;
  const auto& hint = panel.centre_pan;
  const std::int64_t flags = emgd_flags_of(native);
  // Intel's application note leaves the refresh of its pair 0; the standalone records of EMGD's user_config.c state it.
  const long long refresh = hint ? 0 : std::llround(refresh_hz(native));
  if (refresh > kMostCount) {
    findings.error("format-field-range", panel.sheet.place_of_clock(),
                   fmt::format("refresh is {} Hz; an igd_display_info_t holds at most {}", refresh, kMostCount));
  }
  std::string text = c_comment(heading_of(panel)) + c_comment("Every position is the count minus one.");
  text += fmt::format("igd_display_info_t {}[] = {{\n", c_identifier(panel.sheet.name, "dtdlist"));
  text += record_text("The native timing", native.horizontal.active, native.vertical.active, refresh,
                      native.pixel_clock_khz, registers_of(native), flags);
  if (hint) {
    warn_of_de_only_hint(panel, findings);
    text += record_text("The centre-pan hint for mode " + name_of(hint->mode), hint->mode.width, hint->mode.height,
                        refresh, hint->pixel_clock_khz, hint->registers, flags);
  }
  return text + "};\n";
}

void read_iegd(Input& input) {
  if (input.text.find('{') == std::string_view::npos) return;
  const std::vector<Token> tokens = tokens_of(input.text, Syntax::c);
  std::vector<std::optional<IegdFigures>> records;
  for (const Initialiser& initialiser : initialisers_of(tokens)) {
    if (!is_iegd_record(initialiser)) continue;
    std::optional<IegdFigures>& record = records.emplace_back();
    input.add(initialiser.label("igd_display_info_t"), initialiser.at, [&](Candidate& candidate) {
      set_name(candidate, initialiser.variable());
      refuse_conditionals(initialiser, candidate);
      set_iegd_record(record.emplace(read_record(initialiser, candidate)), candidate);
    });
  }
  merge_hints(records, input);
}

}  // namespace dtdgen
