#include "cli/reports/patch_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/reports/image_report.hpp"
#include "cli/reports/resident_report.hpp"
#include "cli/reports/timing_text.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// JSON has all the bytes of a long edit.
std::string bytes_text(ByteView bytes) {
  constexpr std::size_t kMostShown = 32;
  if (bytes.size() <= kMostShown) return to_hex(bytes, " ");
  return fmt::format("{} ... ({} bytes)", to_hex(bytes.first(kMostShown / 2), " "), bytes.size());
}

}  // namespace

std::string patch_text(const Target& target, const Panel& panel, const Patch& patch) {
  return fmt::format("Image       {}: {}\n{}{}{}", printable(target.image.file), name_of(target), panel_line(panel),
                     changes_text(panel, patch), edits_text(patch));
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

void add_patch_json(Json& json, const Target& target, const Panel& panel, const Patch& patch) {
  json["image"] = target.image.file;
  json["target"] = {{"kind", target.kind()},
                    {"offset", target.offset},
                    {"rom_offset", target.rom != nullptr ? Json(target.rom->offset) : Json()},
                    {"layout", target.layout().empty() ? Json() : Json(target.layout())},
                    {"slot", patch.plan.slot ? Json(*patch.plan.slot) : Json()},
                    {"intel_number", patch.plan.slot ? Json(*patch.plan.slot + 1) : Json()}};
  json["panel"] = panel.sheet.name;
  json["native"] = json_of(panel.native);
  json["centre_pan"] = patch.plan.hint ? json_of(*patch.plan.hint) : Json();
  json["portrait_boot"] = target.rom != nullptr ? resident_json(patch.result, *target.rom) : Json();
  const auto& clock = patch.plan.clock ? patch.plan.clock : panel.clock;
  json["clock"] = clock ? json_of(*clock, panel.native) : Json();
  json["fields"] = json_of(patch.changes, "before", "after");
  json["edits"] = Json::array();
  for (const Edit& edit : patch.plan.edits) {
    json["edits"].push_back({{"offset", edit.offset},
                             {"old", to_hex(edit.old_bytes)},
                             {"new", to_hex(edit.new_bytes)},
                             {"meaning", edit.meaning}});
  }
}

}  // namespace dtdgen
