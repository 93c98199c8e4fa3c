#include "firmware/patch_warnings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "firmware/part_names.hpp"
#include "flash/repack.hpp"
#include "rompatch/chip.hpp"
#include "support/text.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen {
namespace {

CorebootPanelSetup coreboot_setup_of(const Target& target) {
  for (const ParsedVbt& vbt : target.image.vbts) {
    if (vbt.header.offset == target.offset) return quirks_of(vbt.header).coreboot_setup;
  }
  return CorebootPanelSetup::none;
}

// After the ROM, coreboot leaves the delays that the ROM has set, except that of the power cycle.
bool is_set_by_coreboot(Setting setting, CorebootPanelSetup setup) {
  if (setup == CorebootPanelSetup::none) return false;
  if (setting == Setting::pwm_frequency || setting == Setting::power_off_time) return true;
  return setup == CorebootPanelSetup::before_rom && is_delay(setting);
}

}  // namespace

void warn_of_copies_left(const Firmware& firmware, const VideoParts& patched, std::string_view help,
                         Findings& findings) {
  const VideoParts left = parts_where(all_parts(firmware), [&](const VideoPart& part) {
    return part.has_table_or_vbt() && std::ranges::count(patched, &part) == 0;
  });
  if (left.empty()) return;
  if (std::ranges::none_of(left, &VideoPart::has_table)) {
    help = "there is no usable panel table in";
  } else if (why_not_copies(parts_with_tables(firmware))) {
    help = "they differ in their chips, ports or panels; --repack takes several, as --part 0,2";
  }
  findings.warning("copies-left", {firmware.tree.file},
                   fmt::format("{} {} not patched, and the board may use {}", numbers_of(left),
                               left.size() == 1 ? "is" : "are", left.size() == 1 ? "it" : "one of them"),
                   fmt::format("{}:\n{}", help, list_of(left)));
}

void warn_of_new_numbers(const Firmware& repacked, const PatchedTable& table, Findings& findings) {
  for (const VideoPart* old : table.parts) {
    const VideoParts same = parts_where(all_parts(repacked), [&](const VideoPart& part) {
      return flash::named_around(*part.holder).name == flash::named_around(*old->holder).name &&
             std::ranges::equal(part.image.bytes, table.patch.result);
    });
    if (same.empty() || std::ranges::count(same, old->number, &VideoPart::number) > 0) continue;
    findings.warning(
        "part-renumbered", {repacked.tree.file},
        fmt::format("a file has moved, so part {} is part {} in the new image", old->number, same.front()->number),
        "give that number to --part there; 'dtdgen inspect' lists the others");
  }
}

void warn_of_guard(const Firmware& firmware, const VideoPart& part, Findings& findings) {
  if (!part.obstacle || part.obstacle->kind != flash::Obstacle::Kind::guarded) return;
  findings.warning("container-guarded", {firmware.tree.file},
                   fmt::format("{}, and the patched image may no longer pass that check", part.obstacle->cause),
                   fmt::format("do not flash this; {}", flash::kWayOut));
}

void warn_of_coreboot(const Firmware& firmware, const PatchedTable& table, Findings& findings) {
  if (firmware.tree.family != "coreboot") return;
  const CorebootPanelSetup setup = coreboot_setup_of(*table.target);
  std::vector<std::string> keys;
  for (const SettingRow& row : setting_rows()) {
    if (table.panel.sheet.settings.value(row.setting) && is_set_by_coreboot(row.setting, setup))
      keys.push_back(key_of(row.setting));
  }
  if (keys.empty()) return;
  const std::string_view when = setup == CorebootPanelSetup::after_rom
                                    ? "after the video BIOS has run"
                                    : "before the video BIOS or driver runs, which may keep them";
  findings.warning(
      "coreboot-overrides", {firmware.tree.file},
      fmt::format("{} may not reach the panel: coreboot writes its board's own values into the registers {}",
                  join(keys, ", "), when),
      "set them in the board's devicetree.cb too, and build coreboot again; the emulator runs no coreboot");
}

void merge_repeated_findings(const Firmware& firmware, Findings& findings) {
  std::vector<Finding> merged;
  for (Finding& finding : findings.items) {
    const auto same = std::ranges::find_if(merged, [&](const Finding& earlier) {
      return earlier.code == finding.code && earlier.message == finding.message && earlier.help == finding.help;
    });
    if (same == merged.end()) {
      merged.push_back(std::move(finding));
    } else if (same->place.file != finding.place.file) {
      same->place.file = firmware.tree.file;
    }
  }
  findings.items = std::move(merged);
}

}  // namespace dtdgen
