#include "cli/reports/patch_report.hpp"

#include <fmt/core.h>

#include "cli/reports/flash_report.hpp"
#include "cli/reports/image_report.hpp"
#include "cli/reports/picture_report.hpp"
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

std::string panel_line(const Panel& panel) {
  return fmt::format("Panel       {}: {}\n", printable(panel.sheet.name), summary_of(panel.native));
}

std::string changes_text(const Panel& panel, const Patch& patch) {
  std::string text;
  if (const auto& clock = patch.plan.clock) {
    const int khz = clock->divisors.clock_khz;
    text += fmt::format("Clock       the ROM will program {} ({:+.3f} %), {:.3f} Hz\n", mhz_text(khz),
                        clock->error_percent(panel.native), refresh_hz(with_clock(panel.native, khz)));
  } else if (panel.clock && panel.clock->port.pll->has_divisors()) {
    const int khz = panel.clock->divisors.clock_khz;
    text += fmt::format("Clock       the nearest that {} can make is {}, {:.3f} Hz{}\n",
                        panel.clock->port.platform->name, mhz_text(khz), refresh_hz(with_clock(panel.native, khz)),
                        panel.clock->is_inferred ? " (inferred; --verify shows the ROM's own choice)" : "");
  }
  const std::optional<VesaMode> mode = patch.plan.hint ? patch.plan.hint->mode : patch.plan.centred_mode;
  text += fmt::format("Centre-pan  {}\n", mode ? "mode " + name_of(*mode) : "none");
  if (patch.plan.hint) {
    text += placement_text(*patch.plan.hint, panel.native);
  }
  for (const auto& [name, value] : patch.plan.terms) text += fmt::format("  {:<11} {}\n", name, value);
  return text + text_of(patch.changes, "before", "after", "*");
}

std::string edits_text(const Patch& patch) {
  std::string text = patch.plan.edits.empty() ? "\nNo edits: the image holds this panel already\n" : "\nEdits\n";
  for (const Edit& edit : patch.plan.edits) {
    text += fmt::format("  {:#08x}  {}\n    - {}\n    + {}\n", edit.offset, edit.meaning, bytes_text(edit.old_bytes),
                        bytes_text(edit.new_bytes));
  }
  return text;
}

std::string run_text(const PatchedTable& table, bool has_failed) {
  if (!table.run) return {};
  const auto& [simulation, verdict] = *table.run;
  return fmt::format("\nSimulated with splash mode {}\n{}{}{}", name_of(simulation.options.mode),
                     has_failed ? checks_text(verdict) : "", picture_text(simulation, verdict), outcome_text(verdict));
}

bool has_failed(const PatchResult& result, const PatchedTable& table) {
  return result.outcome == PatchResult::Outcome::failed && &table == &result.tables.back();
}

std::string repack_text(const PatchResult& result) {
  const PatchedTable& first = result.tables.front();
  std::string text = fmt::format("Image       {}: {}\n{}", printable(result.firmware->tree.file),
                                 kind_of(*result.firmware), panel_line(first.panel));
  for (const PatchedTable& table : result.tables) {
    text += "\n";
    for (const VideoPart* part : table.parts) text += fmt::format("== Part {:<3} {}\n", part->number, place_of(*part));
    std::string changes = changes_text(table.panel, table.patch);
    if (&table != &first && changes == changes_text(first.panel, first.patch))
      changes = fmt::format("Changes     as in {}\n", numbers_of(first.parts));
    text += fmt::format("Table       {}\n{}{}{}", name_of(*table.target), changes, edits_text(table.patch),
                        run_text(table, has_failed(result, table)));
  }
  return result.repack ? text + text_of(*result.repack) : text;
}

}  // namespace

std::string text_of(const PatchResult& result) {
  if (result.is_repack) return repack_text(result);
  const PatchedTable& table = result.tables.front();
  return fmt::format("Image       {}: {}\n{}{}{}{}", printable(table.target->image.file), name_of(*table.target),
                     panel_line(table.panel), changes_text(table.panel, table.patch), edits_text(table.patch),
                     run_text(table, has_failed(result, table)));
}

}  // namespace dtdgen
