#include "formats/import.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/format.hpp"
#include "formats/scan/edid_search.hpp"
#include "formats/scan/hex_dump.hpp"
#include "formats/scan/outputs.hpp"
#include "formats/scan/pattern.hpp"
#include "formats/scan/tokens.hpp"
#include "support/decode.hpp"
#include "support/number.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"
#include "timing/complete.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kMostListed = 500;
constexpr std::string_view kCompiledDevicetree = "\xd0\x0d\xfe\xed";

constexpr std::string_view kTypeRowsHelp = "type its rows, as in 'Horizontal total 862 1056 1200'";

bool is_of_panel(const Candidate& candidate) {
  return is_built_in(candidate.output);
}

[[noreturn]] void refuse_unknown(const std::string& file, const std::string& message) {
  refuse(
      "unknown-format", {file}, message,
      "import reads a datasheet's timing table, a row to a line; an EDID (binary, hex or base64); a DTD, ROM or VBT\n"
      "Linux: a modeline, an X server's log, the kernel's modes in dmesg or debugfs, fb.modes, a devicetree\n"
      "the output of 'xrandr --verbose', modetest, hwinfo, edid-decode, intel_vbt_decode and intel_reg_dumper\n"
      "C: drm_display_mode, display_timing, fb_videomode, fb_var_screeninfo, IEGD's records\n"
      "Windows: an .inf or .reg file with EDID_OVERRIDE or DTD_1, a MonInfo report\n"
      "EMGD's xorg.conf, a CED file, Raspberry Pi's hdmi_timings and dpi_timings");
}

[[noreturn]] void refuse_text(const Input& input) {
  const HexDump dump = read_hex_dump(input.text);
  if (!dump.has_other_text && dump.runs.size() == 1) {
    refuse_unknown(input.file, fmt::format("the file shows {} bytes in hex; a DTD has {}, and an EDID starts with "
                                           "00 ff ff ff ff ff ff 00",
                                           dump.runs[0].bytes.size(), kDtdSize));
  }
  const std::string lower = to_lower(input.text);
  if (lower.find("min.") != std::string::npos && lower.find("typ.") != std::string::npos) {
    refuse("unknown-format", {input.file}, "no timing was found in the tables of this text",
           fmt::format("if the PDF has its timing table as a picture, {}", kTypeRowsHelp));
  }
  refuse_unknown(input.file, trim(input.text).empty() ? "the file is empty" : "no timing was found in this text");
}

void refuse_panel_file(const Input& input) {
  const auto has = [&](std::string_view key) { return input.text.find(key) != std::string_view::npos; };
  if (!has("horizontal:") || !has("active:")) return;
  refuse("unknown-format", {input.file}, "this is a panel file already",
         "'dtdgen compute' shows it, and 'dtdgen export' turns it into other formats");
}

// A datasheet may print an EDID that cannot be read, and that is no reason to refuse its table.
void read_as_datasheet(Input& input) {
  if (!input.damage.has_errors()) refuse_panel_file(input);
  read_datasheet_table(input);
  const auto is_readable = [](const Candidate& candidate) { return !candidate.findings.has_errors(); };
  if (input.damage.has_errors() && std::ranges::none_of(input.candidates, is_readable))
    throw Failure(Failure::Kind::refused, input.damage.items.front());
}

void name_outputs(Input& input) {
  const std::vector<std::string_view> outputs = outputs_by_line(input.text);
  for (Candidate& candidate : input.candidates) {
    if (!candidate.output.empty() || candidate.at.line < 1 || candidate.at.line > std::ssize(outputs)) continue;
    candidate.output = outputs[static_cast<std::size_t>(candidate.at.line) - 1];
    if (!candidate.output.empty()) candidate.label += " of " + quote(candidate.output);
  }
  const auto panel = std::find_if(outputs.begin(), outputs.end(), is_built_in);
  if (panel == outputs.end() || std::any_of(input.candidates.begin(), input.candidates.end(), is_of_panel)) return;
  for (Candidate& candidate : input.candidates) {
    if (candidate.output.empty()) continue;
    candidate.findings.warning("timing-doubtful", candidate.place(),
                               fmt::format("this timing is of {}; the text has none of the built-in output {}",
                                           quote(candidate.output), quote(*panel)));
  }
}

// An X server prints the modes of any output's EDID without a name, but says which size the panel starts in.
void doubt_unnamed_timings(Input& input) {
  if (std::ranges::any_of(input.candidates, is_of_panel)) return;
  std::optional<std::pair<std::string_view, std::string_view>> panel;
  for_each_match(input, "using initial mode", "output ? using initial mode ?", [&](const Match& line) {
    if (!panel && is_built_in(line.taken[0].text)) panel = {line.taken[0].text, line.taken[1].text};
  });
  if (!panel) return;
  const auto [output, mode] = *panel;
  for (Candidate& candidate : input.candidates) {
    const Datasheet& sheet = candidate.sheet;
    const std::string size =
        fmt::format("{}x{}", sheet.horizontal.active.preferred(), sheet.vertical.active.preferred());
    if (!candidate.output.empty() || mode.starts_with(size)) continue;
    candidate.findings.warning(
        "timing-doubtful", candidate.place(),
        fmt::format("this timing is {}, but the built-in output {} starts in {}", size, quote(output), quote(mode)));
  }
}

// Reports each value that a panel file cannot hold.
void check_figures(const Candidate& candidate, Findings& findings) {
  const Datasheet& sheet = candidate.sheet;
  const auto check = [&](const Figure& figure, const std::string& name, Interval allowed, int decimals,
                         std::string_view unit) {
    for (const auto& [value, bound] :
         {std::pair(figure.typ, ""), std::pair(figure.min, "a min of "), std::pair(figure.max, "a max of ")}) {
      // A range may start at 0 even where the value itself may not be.
      if (!value || allowed.contains(*value) || (value == 0 && figure.typ > 0 && figure.max > 0)) continue;
      findings.error("cannot-hold", sheet.place(figure.at),
                     fmt::format("{} has {}{}{}{} as its {}; a panel file holds {} to {}{}", candidate.label, bound,
                                 *value < 0 ? "-" : "", decimal_text(std::abs(*value), decimals), unit, name,
                                 decimal_text(allowed.low, decimals), decimal_text(allowed.high, decimals), unit),
                     "values are copied as they are, never corrected; take this one from the panel's datasheet");
      return;
    }
  };
  check(sheet.pixel_clock_hz, "pixel clock", {1000, kMostClockHz}, 6, " MHz");
  if (sheet.centre_pan) check(sheet.centre_pan->pixel_clock_hz, "hint's clock", {1000, kMostClockHz}, 6, " MHz");
  for (const Direction direction : kDirections) {
    for (const AxisPart part : kParts) {
      check(sheet.axis(direction).figure(part), name_of(Field{direction, part}),
            {part == AxisPart::active || part == AxisPart::sync ? 1 : 0, kMostCount}, 0, "");
    }
  }
}

// Empty for a candidate that cannot be imported.
std::optional<Timing> typical_timing(const Candidate& candidate) {
  Findings faults;
  check_figures(candidate, faults);
  if (faults.has_errors() || candidate.findings.has_errors()) return std::nullopt;
  return complete(candidate.sheet, faults);
}

void list_timings(const std::vector<Candidate>& candidates, Findings& findings) {
  for (std::size_t slot = 0; slot < std::min(candidates.size(), kMostListed); ++slot) {
    const Candidate& candidate = candidates[slot];
    const auto timing = typical_timing(candidate);
    findings.note("timing-listed", candidate.place(),
                  fmt::format("--slot {} is {}{}: {}", slot, candidate.label,
                              candidate.mark.empty() ? "" : fmt::format(" ({})", candidate.mark),
                              timing ? summary_of(*timing) : "cannot be imported"));
  }
}

// A built-in output comes before all others, and then a marked timing before the rest.
int rank_of(const Candidate& candidate) {
  return (is_of_panel(candidate) ? 2 : 0) + (candidate.mark.empty() ? 0 : 1);
}

// The first of the timings of the highest rank, if the others of them only repeat it.
std::optional<std::size_t> evident_slot(const std::vector<Candidate>& candidates) {
  const auto first = std::max_element(candidates.begin(), candidates.end(),
                                      [](const Candidate& a, const Candidate& b) { return rank_of(a) < rank_of(b); });
  const auto timing = typical_timing(*first);
  const bool has_rival = std::any_of(first + 1, candidates.end(), [&](const Candidate& other) {
    return rank_of(other) == rank_of(*first) && (!timing || typical_timing(other) != timing);
  });
  if (has_rival) return std::nullopt;
  return static_cast<std::size_t>(first - candidates.begin());
}

std::string why_chosen(const Candidate& chosen) {
  if (!is_of_panel(chosen))
    return chosen.mark.empty() ? "which the others repeat" : fmt::format("the {} one", chosen.mark);
  return chosen.mark.empty() ? "the built-in output's" : fmt::format("the built-in output's {} one", chosen.mark);
}

}  // namespace

std::vector<Candidate> find_timings(ByteView bytes, const std::string& file, Findings& findings) {
  Input input{.file = file};
  read_binary_edid(bytes, input);
  read_binary_dtd(bytes, input);
  if (!input.candidates.empty()) return std::move(input.candidates);

  if (has_signature(bytes, 0, kCompiledDevicetree)) {
    refuse("unknown-format", {file}, "this is a compiled devicetree, and import reads the source",
           "pipe it through dtc: dtc -I dtb -O dts FILE | dtdgen import -");
  }
  if (has_signature(bytes, 0, "%PDF-")) {
    refuse("unknown-format", {file}, "this is a PDF, and import reads its text",
           "pipe it through pdftotext: pdftotext -layout FILE - | dtdgen import -");
  }
  if (bytes.size() > kImportTextLimit.bytes) {
    refuse_unknown(file, fmt::format("the file is no EDID, ROM or VBT, and at {} bytes is past the {} MiB of {}",
                                     bytes.size(), kImportTextLimit.bytes / kMiB, kImportTextLimit.what));
  }
  std::string text;
  try {
    text = decode_text(bytes, file, findings, StrayControls::blank);
  } catch (const Failure& failure) {
    const Finding& why = failure.finding;
    if (as_text(bytes).ends_with("\n\f")) {  // as pdftotext ends a page
      refuse("unknown-format", why.place,
             "this text is garbled, as that of a PDF whose fonts do not name their letters",
             fmt::format("find the timing table in the PDF, and {}", kTypeRowsHelp));
    }
    refuse("unknown-format", why.place, fmt::format("this is no EDID, DTD, ROM or VBT, and {}", why.message), why.help);
  }
  blank_mail_quotes(text);
  input.text = text;
  for (const Format& format : formats()) {
    if (format.read != nullptr) format.read(input);
  }
  if (input.candidates.empty()) read_as_datasheet(input);
  if (input.candidates.empty()) refuse_text(input);
  for (const Finding& damage : input.damage.items) {
    findings.warning(damage.code, damage.place, damage.message + ", so it is passed over", damage.help);
  }
  name_outputs(input);
  doubt_unnamed_timings(input);
  return std::move(input.candidates);
}

Candidate choose_timing(std::vector<Candidate> candidates, std::optional<std::size_t> slot, Findings& findings) {
  const Place place{candidates.front().sheet.file};
  const std::size_t count = candidates.size();
  const std::string range = count == 1 ? "0" : fmt::format("0 to {}", count - 1);
  if (slot && *slot < count) return std::move(candidates[*slot]);
  if (slot) {
    list_timings(candidates, findings);
    refuse("no-such-timing", place,
           fmt::format("--slot is {}, but the file holds {}", *slot, counted(static_cast<long long>(count), "timing")),
           fmt::format("slots count from 0: give {}", range));
  }
  const auto evident = evident_slot(candidates);
  if (!evident) {
    list_timings(candidates, findings);
    refuse("several-timings", place,
           fmt::format("the file holds {} timings, and does not mark just one as preferred or native", count),
           fmt::format("choose one with --slot N, from {}", range));
  }
  Candidate& chosen = candidates[*evident];
  if (count > 1) {
    findings.note("timing-chosen", chosen.place(),
                  fmt::format("of the file's {} timings, slot {} was taken: {}, {}", count, *evident, chosen.label,
                              why_chosen(chosen)),
                  rank_of(chosen) == 0 ? "" : fmt::format("--slot N takes another, from {}", range));
  }
  return std::move(chosen);
}

std::optional<Datasheet> import_timing(Candidate candidate, Findings& findings) {
  Findings& own = candidate.findings;
  Datasheet& sheet = candidate.sheet;
  if (!own.has_errors()) check_figures(candidate, own);
  const Findings of_reading = own;  // what work_out() adds, every command finds again
  if (!own.has_errors()) work_out(sheet, {}, own);
  keep_doubts(findings, sheet);
  keep_doubts(of_reading, sheet);
  findings.items.insert(findings.items.end(), own.items.begin(), own.items.end());
  if (own.has_errors()) return std::nullopt;

  if (sheet.name.empty()) {
    sheet.name = fmt::format("Imported {}x{}", sheet.horizontal.active.preferred(), sheet.vertical.active.preferred());
  }
  const std::string_view file = base_name(sheet.file);
  sheet.source =
      printable(fmt::format("Imported from {} ({})", file == "<stdin>" ? "standard input" : file, candidate.label));
  return std::move(sheet);
}

}  // namespace dtdgen
