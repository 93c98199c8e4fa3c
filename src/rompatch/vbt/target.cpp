#include "rompatch/vbt/target.hpp"

#include <fmt/core.h>

#include <utility>

#include "rompatch/chip.hpp"
#include "support/number.hpp"

namespace dtdgen {
namespace {

std::vector<TargetPtr> find_vbt_targets(const Image& image, const TargetChoice& /*choice*/) {
  std::vector<TargetPtr> targets;
  for (const ParsedVbt& vbt : image.vbts) {
    if (!vbt.panels.slots.empty()) targets.push_back(std::make_shared<VbtTarget>(image, vbt));
  }
  return targets;
}

void refuse_vbt_without_slots(const Image& image) {
  if (image.vbts.empty()) return;
  const auto& [header, panels] = image.vbts.front();
  const std::string message =
      fmt::format("the VBT at {:#x} has no usable panel table: {}", header.offset, panels.fault);
  if (header.fault.empty() && header.list_fault.empty() && header.block(kPanelDataBlock) == nullptr) {
    refuse("no-panel-table", {image.file}, message);
  }
  refuse("vbt-corrupt", {image.file}, message, "dump it again, whole");
}

// Whether spread spectrum will be on, at the alternative frequency. Block 40 has the two bits for each slot, which the
// ROM copies to block 1 as it starts; older tables only have those.
bool has_other_reference(ByteView file, const Vbt& vbt, std::size_t slot, const Datasheet& sheet) {
  const auto is_on = [&](bool in_table) {
    return sheet.settings.value(Setting::lvds_spread_spectrum).value_or(in_table ? 1 : 0) != 0;
  };
  const ByteView options = data_of(file, vbt.block(kPanelOptionsBlock));
  if (holds(options, 8, 4)) {
    return is_on((read_u16(options, 8) >> slot & 1) != 0) && (read_u16(options, 10) >> slot & 1) != 0;
  }
  const ByteView features = data_of(file, vbt.block(kGeneralFeaturesBlock));
  return holds(features, 1, 1) && is_on((features[1] & 2) != 0) && (features[1] & 4) != 0;
}

}  // namespace

const TableKind kVbtKind = {find_vbt_targets, refuse_vbt_without_slots};

std::string VbtTarget::title() const {
  return fmt::format("VBT {} (BDB {})", vbt.header.platform, vbt.header.bdb_version);
}

bool VbtTarget::can_centre_pan() const {
  return quirks_of(vbt.header).centre_pan != StockCentrePan::no;
}

const Platform* VbtTarget::platform(std::optional<int> slot, const Datasheet& sheet) const {
  const Chip* chip = chip_of(vbt.header);
  if (chip == nullptr) return nullptr;
  const int named = slot.value_or(vbt.panels.slot_type);
  const auto index = static_cast<std::size_t>(named < kSlotCount ? named : 0);
  // The port is the table's, even for a panel behind a bridge; the panel file speaks where the table does not.
  const PanelLink link = vbt.panels.link_of_slot(static_cast<int>(index))
                             .value_or(link_of(sheet.interface).value_or(vbt.panels.slots.at(index).link));
  const char* variant = link == PanelLink::edp                                       ? "-edp"
                        : has_other_reference(image.bytes, vbt.header, index, sheet) ? "-ssc"
                                                                                     : "";
  const Platform* exact = find_platform(fmt::format("{}{}", chip->platform, variant));
  return exact != nullptr ? exact : find_platform(chip->platform);
}

// In a stock ROM a centre-pan has no clock of its own.
void VbtTarget::fit(Datasheet& sheet, const PatchOptions& /*options*/, Findings& findings) const {
  if (!sheet.centre_pan) return;
  const Figure clock = std::exchange(sheet.centre_pan->pixel_clock_hz, {});
  if (clock.typ && clock.typ != sheet.pixel_clock_hz.typ && can_centre_pan()) {
    findings.warning(
        "hint-clock-ignored", sheet.place(clock.at),
        fmt::format("a stock ROM has one clock for the panel, so the centre-panned mode runs at the native "
                    "clock, not at {} MHz",
                    decimal_text(*clock.typ, 6)));
  }
}

}  // namespace dtdgen
