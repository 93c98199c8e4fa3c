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

// Whether the PLL will have the 100 MHz reference of spread spectrum (SSC). Block 40 has both bits for each slot; an
// older VBT has them only in block 1, for all slots.
bool has_ssc_reference(ByteView file, const Vbt& vbt, std::size_t slot, const Datasheet& sheet) {
  bool is_on = false;
  bool is_at_100_mhz = false;
  const ByteView options = data_of(file, vbt.block(kPanelOptionsBlock));
  const ByteView features = data_of(file, vbt.block(kGeneralFeaturesBlock));
  if (holds(options, bdb_lfp_options::kSscFreq, 2)) {
    is_on = (read_u16(options, bdb_lfp_options::kSscBits) >> slot & 1) != 0;
    is_at_100_mhz = (read_u16(options, bdb_lfp_options::kSscFreq) >> slot & 1) != 0;
  } else if (holds(features, bdb_general_features::kSscFlags, 1)) {
    is_on = (features[bdb_general_features::kSscFlags] & bdb_general_features::kEnableSscBit) != 0;
    is_at_100_mhz = (features[bdb_general_features::kSscFlags] & bdb_general_features::kSscFreqBit) != 0;
  }
  if (const auto stated = sheet.settings.value(Setting::lvds_spread_spectrum)) is_on = *stated != 0;
  return is_at_100_mhz && (is_on || quirks_of(vbt).has_one_lvds_reference);
}

const Platform* platform_for(const VbtTarget& target, const PatchOptions& options, const Datasheet& sheet) {
  const auto& [header, panels] = target.vbt;
  const Chip* chip = chip_of(header);
  if (chip == nullptr) return nullptr;
  const int named = options.slot.value_or(panels.slot_type);
  const Slot& slot = panels.slots.at(static_cast<std::size_t>(named < kSlotCount ? named : 0));
  // The VBT's port counts before the panel file's interface, because the panel may be behind a bridge.
  PanelLink link = slot.link;
  if (options.port) {
    link = row_of(*options.port).link;
  } else if (!panels.link_of_slot(slot.index)) {
    link = link_of(sheet.interface).value_or(link);
  }
  const Platform& platform = *find_platform(chip->platform);
  if (link == PanelLink::edp) return &edp_variant(platform);
  const bool has_ssc = has_ssc_reference(target.image.bytes, header, static_cast<std::size_t>(slot.index), sheet);
  return has_ssc ? &ssc_variant(platform) : &platform;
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
  return platform_for(*this, {.slot = slot}, sheet);
}

void VbtTarget::infer_platform(PanelRequest& request, const PatchOptions& options, const Datasheet& sheet) const {
  request.inferred_platform = platform_for(*this, options, sheet);
  // Where the VBT serves two chips, the user's choice between them counts.
  const Platform* named = request.platform != nullptr ? request.platform : find_platform(sheet.platform);
  const Chip* chip = chip_of(vbt.header);
  const Chip* successor = chip != nullptr ? successor_of(*chip, vbt.header) : nullptr;
  if (named != nullptr && successor != nullptr && named->name == successor->platform) request.inferred_platform = named;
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
