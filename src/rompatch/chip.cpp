#include "rompatch/chip.hpp"

#include <algorithm>
#include <array>

namespace dtdgen {
namespace {

constexpr std::int64_t kNoBound = 1'000'000'000;
constexpr std::array kGen3Limits = {RomLimit{Setting::pwm_frequency, {96, kNoBound}, 129}};
constexpr std::array kCedarviewLimits = {RomLimit{Setting::pwm_frequency, {24, kNoBound}, 152}};
constexpr std::array kGm965Limits = {RomLimit{Setting::pwm_frequency, {96, kNoBound}, 142}};
constexpr std::array kGm45Limits = {RomLimit{Setting::pwm_frequency, {96, kNoBound}}};
constexpr std::array kIronlakeLimits = {RomLimit{Setting::pwm_frequency, {15, kNoBound}, 168}};
constexpr std::array kHaswellLimits = {RomLimit{Setting::pwm_frequency, {17, kNoBound}, 177},
                                       RomLimit{Setting::data_to_backlight, {0, 127'900}, 177, 189}};
constexpr std::array kBayTrailLimits = {RomLimit{Setting::power_to_data, {0, 255'900}, 155}};

constexpr Quirks kUs15wQuirks = {.obeys_slot_ssc_frequency = true};
constexpr Quirks kGen3Quirks = {.centre_pan = StockCentrePan::measured,
                                .dither = SlotDither::in_panel_fitter,
                                .automatic_channels = AutomaticChannels::over_1280_wide,
                                .obeys_slot_ssc_frequency = true,
                                .ignores_backlight_polarity = true,
                                .rom_limits = kGen3Limits};
constexpr Quirks kPineviewQuirks = {.centre_pan = StockCentrePan::expected,
                                    .dither = SlotDither::in_panel_fitter,
                                    .automatic_channels = AutomaticChannels::over_1280_wide,
                                    .obeys_slot_ssc_frequency = true,
                                    .ignores_backlight_polarity = true};
constexpr Quirks kCedarviewQuirks = {.dither = SlotDither::in_lvds_port,
                                     .automatic_channels = AutomaticChannels::never,
                                     .obeys_slot_ssc_frequency = true,
                                     .has_one_lvds_reference = true,
                                     .rom_limits = kCedarviewLimits};
constexpr Quirks kGm965Quirks = {.centre_pan = StockCentrePan::measured,
                                 .dither = SlotDither::in_lvds_port,
                                 .automatic_channels = AutomaticChannels::over_1280_wide,
                                 .obeys_slot_ssc_frequency = true,
                                 .ignores_backlight_polarity = true,
                                 .has_disputed_pwm_unit = true,
                                 .rom_limits = kGm965Limits};
constexpr Quirks kGm45Quirks = {.centre_pan = StockCentrePan::measured,
                                .dither = SlotDither::in_lvds_port,
                                .automatic_channels = AutomaticChannels::over_1280_wide,
                                .obeys_slot_ssc_frequency = true,
                                .coreboot_setup = CorebootPanelSetup::after_rom,
                                .ignores_backlight_polarity = true,
                                .rom_limits = kGm45Limits};
constexpr Quirks kIronlakeQuirks = {
    .linux_keeps_firmware_ssc = true, .coreboot_setup = CorebootPanelSetup::after_rom, .rom_limits = kIronlakeLimits};
constexpr Quirks kHaswellQuirks = {.coreboot_setup = CorebootPanelSetup::before_rom, .rom_limits = kHaswellLimits};
constexpr Quirks kBroadwellQuirks = {.coreboot_setup = CorebootPanelSetup::before_rom,
                                     .has_low_power_pch = true,  // as on nearly all of its boards
                                     .rom_limits = kHaswellLimits};
// In the emulator, no byte of the slot, of the panel's child device or of block 40 changed this ROM's sync polarities.
constexpr Quirks kBayTrailQuirks = {.sends_only_negative_syncs = true,
                                    .ignores_lvds_config = true,
                                    .has_slot_in_child_device = true,
                                    .coreboot_setup = CorebootPanelSetup::before_rom,
                                    .makes_pwm_too_slow = true,
                                    .rom_limits = kBayTrailLimits};
constexpr Quirks kBraswellQuirks = {.ignores_lvds_config = true, .coreboot_setup = CorebootPanelSetup::before_rom};
constexpr Quirks kSkylakeQuirks = {.coreboot_setup = CorebootPanelSetup::before_rom};
// Linux: GLK_DSI_PLL_RATIO_MAX.
constexpr Quirks kGeminiLakeQuirks = {.most_dsi_kbps = 1'065'600, .coreboot_setup = CorebootPanelSetup::before_rom};
// Intel's description of Tiger Lake's VBT has no EDID switch.
constexpr Quirks kTigerLakeQuirks = {.lacks_edid_switch = true, .coreboot_setup = CorebootPanelSetup::before_rom};

// Linux: intel_setup_outputs() of i915, and cdv_intel_dpc_is_edp() of gma500. The Type-C ports of Tiger Lake and later
// are left out. The device types are those of real VBTs.
constexpr PanelPorts kLvdsOnly = {.has_lvds = true};
constexpr PanelPorts kCedarviewPorts = {.has_lvds = true, .edp_letters = "C"};
constexpr PanelPorts kIronlakePorts = {.has_lvds = true, .edp_letters = "ABCD", .desktops_lack_lvds_and_port_a = true};
constexpr PanelPorts kSandyBridgePorts = {.has_lvds = true,
                                          .edp_letters = "ABCD",
                                          .letters_that_vbios_skips = "BC",
                                          .desktops_lack_lvds_and_port_a = true,
                                          .lvds_strap_hides_port_d = true};
constexpr PanelPorts kHaswellPorts = {.edp_letters = "ABCD", .letters_that_vbios_skips = "BC"};
constexpr PanelPorts kBayTrailPorts = {
    .edp_letters = "BC", .edp_type_in_vbios = kShortEdpType, .edp_type_elsewhere = kShortEdpType};
constexpr PanelPorts kSkylakePorts = {
    .edp_letters = "ABCD", .letters_that_vbios_skips = "BC", .edp_type_elsewhere = kShortEdpType};
constexpr PanelPorts kApolloLakePorts = {.edp_letters = "ABC", .edp_type_elsewhere = kShortEdpType};
constexpr PanelPorts kTigerLakePorts = {.edp_letters = "AB", .edp_type_elsewhere = kShortEdpType};

// The ids are those of Linux's i915 and gma500 drivers, and the VBT names those of real tables. The first row that
// fits counts: Cedarview's ids lie inside the range over which Haswell's are scattered.
constexpr auto kChips = std::to_array<Chip>({
    {"US15W", "POULSBO", {0x8108, 0x8109}, "us15w", kLvdsOnly, gen3, kUs15wQuirks},
    {"Atom E6xx", "", {0x4108, 0x4108}, "e6xx", kLvdsOnly},
    {"915GM", "ALVISO", {0x2592, 0x2592}, "i945", kLvdsOnly, gen3, kGen3Quirks},
    {"945GM", "CALISTOGA", {0x27a2, 0x27ae}, "i945", kLvdsOnly, gen3, kGen3Quirks},
    {"Pineview", "PINEVIEW", {0xa001, 0xa011}, "pineview", kLvdsOnly, pineview, kPineviewQuirks},
    {"Cedarview", "CEDARVIEW", {0x0be0, 0x0bef}, "cedarview", kCedarviewPorts, cedarview, kCedarviewQuirks},
    {"GM965", "CRESTLINE", {0x2a02, 0x2a12}, "i965", kLvdsOnly, gen4, kGm965Quirks},
    {"GM45", "CANTIGA", {0x2a42, 0x2a42}, "gm45", kLvdsOnly, gen4, kGm45Quirks},
    {"Ironlake", "IRONLAKE", {0x0042, 0x0046}, "ironlake", kIronlakePorts, ironlake, kIronlakeQuirks},
    {"Sandy Bridge", "SANDYBRIDGE", {0x0102, 0x0126}, "ironlake", kSandyBridgePorts, sandy_bridge, kIronlakeQuirks},
    {"Sandy Bridge or Ivy Bridge", "SNB/IVB", {}, "ironlake", kSandyBridgePorts, no_model, kIronlakeQuirks},
    {"Ivy Bridge", "", {0x0152, 0x016a}, "ironlake", kSandyBridgePorts, ivy_bridge, kIronlakeQuirks},
    {"Haswell",
     "HASWELL",
     {0x0402, 0x0d2e, true},
     "haswell",
     kHaswellPorts,
     haswell,
     kHaswellQuirks,
     {"Broadwell", 186}},
    {"Broadwell", "", {0x1602, 0x163e}, "broadwell", kHaswellPorts, haswell, kBroadwellQuirks},
    {"Bay Trail", "VALLEYVIEW", {0x0f30, 0x0f33, true}, "baytrail", kBayTrailPorts, baytrail, kBayTrailQuirks},
    {"Braswell", "CHERRYVIEW", {0x22b0, 0x22b3}, "braswell", kBayTrailPorts, braswell, kBraswellQuirks},
    {"Skylake", "SKYLAKE", {0x1902, 0x193d}, "skylake", kSkylakePorts, skylake, kSkylakeQuirks},
    {"Kaby Lake", "KABYLAKE", {0x5902, 0x593b}, "skylake", kSkylakePorts, skylake, kSkylakeQuirks},
    {"Coffee Lake", "COFFEELAKE", {0x3e90, 0x3ea9}, "skylake", kSkylakePorts, coffee_lake, kSkylakeQuirks},
    {"Apollo Lake", "BROXTON", {}, "skylake", kApolloLakePorts, no_model, kSkylakeQuirks},
    {"Gemini Lake", "GEMINILAKE", {}, "skylake", kApolloLakePorts, no_model, kGeminiLakeQuirks},
    {"Jasper Lake", "JASPERLAKE", {}, "icelake", kSkylakePorts, no_model, kSkylakeQuirks},
    {"Tiger Lake", "TIGERLAKE", {}, "icelake", kTigerLakePorts, no_model, kTigerLakeQuirks},
    {"Alder Lake", "ALDERLAKE", {}, "icelake", kTigerLakePorts, no_model, kSkylakeQuirks},
    {"Meteor Lake", "METEORLAKE", {}, "icelake", kTigerLakePorts, no_model, kSkylakeQuirks},
    {"Panther Lake", "PANTHERLAKE", {}, "icelake", kTigerLakePorts, no_model, kSkylakeQuirks},
    {"Chips 69000", "", {0x00c0, 0x00c0, false, 0x102c}, "ct69000", {}, chips},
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

std::span<const Chip> known_chips() {
  return kChips;
}

const Chip* chip_of(const Vbt& vbt) {
  return find_chip([&](const Chip& chip) { return is_named_by(chip, vbt); });
}

const Chip* chip_of(const OptionRom& rom, const Vbt* vbt) {
  if (!rom.pci || rom.pci->device == 0) return nullptr;
  const Chip* by_id = find_chip([&](const Chip& chip) { return chip.ids.hold(rom.pci->vendor, rom.pci->device); });
  const bool has_name = vbt != nullptr && !vbt->platform.empty() && rom.pci->vendor == kIntelVendorId;
  return has_name && (by_id == nullptr || by_id->ids.are_reused) ? chip_of(*vbt) : by_id;
}

const Chip* successor_of(const Chip& chip, const Vbt& vbt) {
  if (vbt.bdb_version < chip.successor.first_bdb_version) return nullptr;
  return find_chip([&](const Chip& later) { return later.title == chip.successor.title; });
}

Quirks quirks_of(const Vbt& vbt) {
  const Chip* chip = chip_of(vbt);
  return chip != nullptr ? chip->quirks : Quirks{};
}

bool has_lvds_port(const Vbt& vbt) {
  constexpr int kLastLvdsVersion = 174;  // the latest that has been seen for Ivy Bridge
  const Chip* chip = chip_of(vbt);
  return chip != nullptr ? chip->ports.has_lvds : vbt.bdb_version <= kLastLvdsVersion;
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
  if (const Chip* successor = vbt != nullptr ? successor_of(*chip, *vbt) : nullptr) {
    device.successor_platform = successor->platform;
    device.quirks = successor->quirks;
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
