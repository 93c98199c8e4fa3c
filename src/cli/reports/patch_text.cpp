// The text half of patch_report.hpp.
#include <fmt/core.h>

#include <algorithm>

#include "cli/reports/flash_report.hpp"
#include "cli/reports/image_report.hpp"
#include "cli/reports/patch_report.hpp"
#include "cli/reports/simulation_report.hpp"
#include "cli/reports/timing_text.hpp"
#include "firmware/part_names.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// JSON has all the bytes of a long edit.
std::string bytes_text(ByteView bytes) {
  constexpr std::size_t kMostShown = 32;
  if (bytes.size() <= kMostShown) return to_hex(bytes, " ");
  return fmt::format("{} ... ({} bytes)", to_hex(bytes.first(kMostShown / 2), " "), bytes.size());
}

std::string edits_text(const Plan& plan) {
  if (plan.edits.empty()) return "\nNo edits: the image holds this panel already\n";
  std::string text = "\nEdits\n";
  for (const Edit& edit : plan.edits) {
    text += fmt::format("  {:#08x}  {}\n    - {}\n    + {}\n", edit.offset, edit.meaning, bytes_text(edit.old_bytes),
                        bytes_text(edit.new_bytes));
  }
  return text;
}

std::string clock_text(int khz, const Timing& native) {
  const double error_percent = 100.0 * (khz - native.pixel_clock_khz) / native.pixel_clock_khz;
  return fmt::format("{} ({:+.3f} %), {:.3f} Hz", mhz_text(khz), error_percent, refresh_hz(with_clock(native, khz)));
}

// The best that is known: what the ROM did, what its table says, or what the chip can make.
std::string clock_line(const PatchedTable& table) {
  const Timing& native = table.panel.native;
  if (table.run) {
    // After a failure the clock may belong to another timing, and the findings name it if it is wrong.
    if (table.run->verdict.outcome != emulator::Outcome::pass) return {};
    const std::optional<int> khz = clock_set_in(*table.run);
    return khz ? labelled("Clock", fmt::format("the ROM sets {}, in the emulator", clock_text(*khz, native))) : "";
  }
  if (const auto& clock = table.patch.plan.clock)
    return labelled("Clock", "the ROM will program " + clock_text(clock->divisors.clock_khz, native));
  const auto& nearest = table.panel.clock;
  if (!nearest || !nearest->port.pll->has_divisors()) return {};
  const bool can_verify = nearest->is_inferred && can_run(table);
  return labelled("Clock", fmt::format("the nearest that {} can make is {}{}", nearest->port.platform->name,
                                       clock_text(nearest->divisors.clock_khz, native),
                                       can_verify ? "; --verify shows the ROM's own choice" : ""));
}

std::string terms_text(const PatchedTable& table, Detail detail) {
  const Plan& plan = table.patch.plan;
  const std::optional<VesaMode> mode = plan.hint ? plan.hint->mode : plan.centred_mode;
  std::string text;
  if (mode || detail == Detail::full) text = labelled("Centre-pan", mode ? "mode " + name_of(*mode) : "none");
  if (plan.hint) text += placement_text(*plan.hint, table.panel.native);
  for (const auto& [name, value] : plan.terms) text += fmt::format("  {:<11} {}\n", name, value);
  return text;
}

// "pixel clock 65 MHz -> 68 MHz, horizontal sync 136 -> 32". Empty where nothing differs.
std::string changed_fields_text(const FieldGroup& group) {
  constexpr std::size_t kMostNamed = 4;
  std::vector<std::string> changes;
  for (const Comparison& row : group.rows) {
    if (row.differs()) changes.push_back(fmt::format("{} {} -> {}", row.name, row.left, row.right));
  }
  if (changes.size() > kMostNamed) {
    const std::size_t more = changes.size() - (kMostNamed - 1);
    changes.resize(kMostNamed - 1);
    changes.push_back(fmt::format("and {} more", more));
  }
  return join(changes, ", ");
}

// One line for each structure that changes.
std::string changed_lines(const Patch& patch) {
  std::vector<std::string> lines;
  for (const FieldGroup& group : patch.changes) {
    const std::string fields = changed_fields_text(group);
    if (!fields.empty()) lines.push_back(group.title + ": " + (group.summary.empty() ? fields : group.summary));
  }
  if (patch.plan.edits.empty()) return labelled("Changed", "nothing: the image holds this panel already");
  if (lines.empty()) {
    for (const Edit& edit : patch.plan.edits) lines.push_back(edit.meaning);
    return labelled("Changed", join(lines, ", "));
  }
  return labelled("Changed", lines);
}

std::string changes_text(const PatchedTable& table, Detail detail) {
  if (detail == Detail::brief) return changed_lines(table.patch) + terms_text(table, detail);
  return terms_text(table, detail) + text_of(table.patch.changes, "before", "after", "*");
}

std::string edits_and_verdict(const PatchedTable& table, const PatchReportForm& form) {
  std::string text = form.shows_edits ? edits_text(table.patch.plan) : "";
  if (!table.run) return text;
  if (form.detail == Detail::full)
    text += fmt::format("\nSimulated with splash mode {}\n", name_of(table.run->simulation.options.mode));
  return text + failed_checks_text(table.run->verdict, form.detail) + verdict_text(*table.run, form.detail);
}

std::string panel_line(const Panel& panel) {
  return labelled("Panel", fmt::format("{}: {}", printable(panel.sheet.name), summary_of(panel.native)));
}

std::string copies_heading(const PatchedTable& table, Detail detail) {
  if (detail == Detail::brief)
    return labelled("In", fmt::format("{}: {}", numbers_of(table.parts), name_of(*table.parts.front())));
  std::string text;
  for (const VideoPart* part : table.parts) text += fmt::format("== Part {:<3} {}\n", part->number, place_of(*part));
  return text + labelled("Table", name_of(*table.target));
}

std::string repack_text(const PatchResult& result, const PatchReportForm& form) {
  const Firmware& firmware = *result.firmware;
  const PatchedTable& first = result.tables.front();
  std::string text = labelled("Image", fmt::format("{}: {}", printable(firmware.tree.file), kind_of(firmware))) +
                     panel_line(first.panel);
  for (const PatchedTable& table : result.tables) {
    std::string changes = changes_text(table, form.detail);
    if (&table != &first && changes == changes_text(first, form.detail))
      changes = labelled("Changed", "as in " + numbers_of(first.parts));
    text += "\n" + copies_heading(table, form.detail) + clock_line(table) + changes + edits_and_verdict(table, form);
  }
  if (result.repack) text += text_of(*result.repack, form.shows_edits ? Detail::full : Detail::brief);
  return text;
}

}  // namespace

std::string text_of(const PatchResult& result, const PatchReportForm& form) {
  if (result.is_repack) return repack_text(result, form);
  const PatchedTable& table = result.tables.front();
  return labelled("Image", fmt::format("{}: {}", printable(table.target->image.file), name_of(*table.target))) +
         panel_line(table.panel) + clock_line(table) + changes_text(table, form.detail) +
         edits_and_verdict(table, form);
}

}  // namespace dtdgen
