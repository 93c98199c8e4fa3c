#include "rompatch/chip.hpp"

#include <algorithm>
#include <array>

namespace dtdgen {
namespace {

constexpr Quirks up_to_gen4(StockCentrePan centre_pan, SlotDither dither) {
  return {.centre_pan = centre_pan,
          .dither = dither,
          .automatic_channels = AutomaticChannels::over_1280_wide,
          .ignores_backlight_polarity = true};
}

template <typename Value>
constexpr Quirks with_quirk(Quirks quirks, Value Quirks::*member, Value value) {
  quirks.*member = value;
  return quirks;
}

constexpr Quirks kGen3Quirks = up_to_gen4(StockCentrePan::measured, SlotDither::in_panel_fitter);
constexpr Quirks kPineviewQuirks = up_to_gen4(StockCentrePan::expected, SlotDither::in_panel_fitter);
constexpr Quirks kGen4Quirks = up_to_gen4(StockCentrePan::measured, SlotDither::in_lvds_port);
constexpr Quirks kGm45Quirks = with_quirk(kGen4Quirks, &Quirks::coreboot_setup, CorebootPanelSetup::after_rom);
constexpr Quirks kIronlakeQuirks = {.coreboot_setup = CorebootPanelSetup::after_rom};
constexpr Quirks kDdiQuirks = {.coreboot_setup = CorebootPanelSetup::before_rom};
// No byte of its slot, of its panel's child device or of the table's options moved the sync polarities in the emulator.
constexpr Quirks kBayTrailQuirks = {.coreboot_setup = CorebootPanelSetup::before_rom,
                                    .ignores_lvds_config = true,
                                    .has_slot_in_child_device = true,
                                    .sends_only_negative_syncs = true,
                                    .makes_pwm_too_slow = true};
constexpr Quirks kBraswellQuirks = {.coreboot_setup = CorebootPanelSetup::before_rom, .ignores_lvds_config = true};

// The ids are those of Linux's i915 and gma500 drivers, and the VBT names those of coreboot's tables.
constexpr auto kChips = std::to_array<Chip>({
    {"US15W", "POULSBO", {0x8108, 0x8109}, "us15w", gen3},
    {"Atom E6xx", "", {0x4108, 0x4108}, "e6xx"},
    {"915GM", "ALVISO", {0x2592, 0x2592}, "i945", gen3, kGen3Quirks},
    {"945GM", "CALISTOGA", {0x27a2, 0x27ae}, "i945", gen3, kGen3Quirks},
    {"Pineview", "PINEVIEW", {0xa001, 0xa011}, "pineview", pineview, kPineviewQuirks},
    {"GM965", "CRESTLINE", {0x2a02, 0x2a12}, "i965", gen4, kGen4Quirks},
    {"GM45", "CANTIGA", {0x2a42, 0x2a42}, "gm45", gen4, kGm45Quirks},
    {"Ironlake", "IRONLAKE", {0x0042, 0x0046}, "ironlake", ironlake, kIronlakeQuirks},
    {"Sandy Bridge", "SANDYBRIDGE", {0x0102, 0x0126}, "ironlake", sandy_bridge, kIronlakeQuirks},
    {"Sandy Bridge or Ivy Bridge", "SNB/IVB", {}, "ironlake", no_model, kIronlakeQuirks},
    {"Ivy Bridge", "", {0x0152, 0x016a}, "ironlake", ivy_bridge, kIronlakeQuirks},
    {"Haswell", "HASWELL", {0x0402, 0x0d2e, true}, "haswell", haswell, kDdiQuirks, Successor{"broadwell", 186}},
    {"Broadwell", "", {0x1602, 0x163e}, "broadwell", haswell, kDdiQuirks},
    {"Bay Trail", "VALLEYVIEW", {0x0f30, 0x0f33, true}, "baytrail", baytrail, kBayTrailQuirks},
    {"Braswell", "CHERRYVIEW", {0x22b0, 0x22b3}, "braswell", braswell, kBraswellQuirks},
    {"Skylake", "SKYLAKE", {0x1902, 0x193d}, "skylake", skylake, kDdiQuirks},
    {"Kaby Lake", "KABYLAKE", {0x5902, 0x593b}, "skylake", skylake, kDdiQuirks},
    {"Coffee Lake", "COFFEELAKE", {0x3e90, 0x3ea9}, "skylake", coffee_lake, kDdiQuirks},
    {"Apollo Lake", "BROXTON", {}, "skylake", no_model, kDdiQuirks},
    {"Gemini Lake", "GEMINILAKE", {}, "skylake", no_model, kDdiQuirks},
    {"Jasper Lake", "JASPERLAKE", {}, "icelake", no_model, kDdiQuirks},
    {"Tiger Lake", "TIGERLAKE", {}, "icelake", no_model, kDdiQuirks},
    {"Alder Lake", "ALDERLAKE", {}, "icelake", no_model, kDdiQuirks},
    {"Meteor Lake", "METEORLAKE", {}, "icelake", no_model, kDdiQuirks},
    {"Panther Lake", "PANTHERLAKE", {}, "icelake", no_model, kDdiQuirks},
    {"Chips 69000", "", {0x00c0, 0x00c0, false, 0x102c}, "ct69000", chips},
});

template <typename Matches>
const Chip* find_chip(Matches matches) {
  const auto* chip = std::find_if(kChips.begin(), kChips.end(), matches);
  return chip == kChips.end() ? nullptr : chip;
}

bool is_named_by(const Chip& chip, const Vbt& vbt) {
  return !chip.vbt_name.empty() && vbt.platform.starts_with(chip.vbt_name);
}

}  // namespace

const Chip* chip_of(const Vbt& vbt) {
  return find_chip([&](const Chip& chip) { return is_named_by(chip, vbt); });
}

const Chip* chip_of(const OptionRom& rom, const Vbt* vbt) {
  if (!rom.pci || rom.pci->device == 0) return nullptr;
  const Chip* by_id = find_chip([&](const Chip& chip) { return chip.ids.hold(rom.pci->vendor, rom.pci->device); });
  const bool has_name = vbt != nullptr && !vbt->platform.empty() && rom.pci->vendor == kIntelVendorId;
  return has_name && (by_id == nullptr || by_id->ids.are_reused) ? chip_of(*vbt) : by_id;
}

Quirks quirks_of(const Vbt& vbt) {
  const Chip* chip = chip_of(vbt);
  return chip != nullptr ? chip->quirks : Quirks{};
}

std::optional<GraphicsDevice> device_of(const OptionRom& rom, const Vbt* vbt) {
  if (!rom.pci || !rom.is_x86()) return std::nullopt;
  const Chip* chip = chip_of(rom, vbt);
  if (chip == nullptr || chip->register_set == no_model) return std::nullopt;
  const bool is_own_id = chip->ids.hold(rom.pci->vendor, rom.pci->device);
  GraphicsDevice device{.name = chip->title,
                        .register_set = chip->register_set,
                        .device_id = is_own_id ? rom.pci->device : chip->ids.first_device,
                        .vendor_id = rom.pci->vendor,
                        .platform = chip->platform,
                        .quirks = chip->quirks};
  const Successor& successor = chip->successor;
  if (!successor.platform.empty() && vbt != nullptr && vbt->bdb_version >= successor.first_bdb_version) {
    device.successor_platform = successor.platform;
    device.has_low_power_pch = true;  // as on nearly all of Broadwell's boards
  }
  return device;
}

std::string modelled_chips() {
  std::string names;
  for (const Chip& chip : kChips) {
    if (chip.register_set != no_model) names.append(names.empty() ? "" : ", ").append(chip.title);
  }
  return names;
}

}  // namespace dtdgen
