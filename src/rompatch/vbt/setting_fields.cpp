#include "rompatch/vbt/setting_fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "rompatch/vbt/dsi_sequence.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::int64_t kUndefined = -1;
constexpr auto kPairDepths = std::to_array<std::int64_t>({18, kUndefined, kUndefined, 24});
constexpr auto kEdpDepths = std::to_array<std::int64_t>({18, 24, 30});
constexpr auto kDsiDepths = std::to_array<std::int64_t>({kUndefined, kUndefined, 18, 18, 24});
// Intel's formats 24.0 and 24.1. docs/panel-settings.md has the sources.
constexpr auto kDataFormats = std::to_array<std::int64_t>({kJeidaMapping, kVesaMapping});
constexpr auto kOldEdpRates = std::to_array<std::int64_t>({1'620'000, 2'700'000, 5'400'000});
constexpr auto kCommandModeFlag = std::to_array<std::int64_t>({kUndefined, kCommandMode});
constexpr auto kVideoModes = std::to_array<std::int64_t>({kUndefined, kSyncPulseMode, kSyncEventMode, kBurstMode});
constexpr auto kDualLinks = std::to_array<std::int64_t>({kSingleLink, kFrontBackLinks, kInterleavedLinks});
constexpr auto kHalfTurn = std::to_array<std::int64_t>({0, 180});
constexpr auto kInverted = std::to_array<std::int64_t>({1, 0});

constexpr SettingCoding kCountFromOne = {.bias = -1};
constexpr SettingCoding kInQuarterTurns = {.step = 90};
constexpr SettingCoding kIn200Kbps = {.step = 200};
constexpr SettingCoding kIn100Us = {.step = 100};
constexpr SettingCoding kInWholeMs = {.step = 100, .multiple = 10};  // Linux drops a DSI delay's fraction of a ms
constexpr SettingCoding kInCycleSteps = {.step = 100'000, .bias = 1};
constexpr SettingCoding kOf255 = {.step = 10'000, .per = 255};
constexpr SettingCoding kOf65535 = {.step = 10'000, .per = 65'535};

constexpr unsigned link_bit(PanelLink link) {
  return 1U << static_cast<unsigned>(link);
}
constexpr unsigned kOnLvds = link_bit(PanelLink::lvds);
constexpr unsigned kOnEdp = link_bit(PanelLink::edp);
constexpr unsigned kOnDsi = link_bit(PanelLink::dsi);
constexpr unsigned kOnAnyLink = kOnLvds | kOnEdp | kOnDsi;

struct SettingPlace {
  Setting setting;
  unsigned links;
  VbtField field;
  SettingCoding coding = {};
  FieldRole role = FieldRole::read;
  Interval versions = {0, 0xffff};  // where the field has this role in only some of those that have it
};

constexpr Interval kBeforeWideRates = {0, vbt_field::kEdpFastLinkTrainingRate.since - 1};
constexpr Interval kWithWideRates = {vbt_field::kEdpFastLinkTrainingRate.since, 0xffff};

// Where a setting has several places on one link, they are read in this order.
constexpr auto kSettingPlaces = std::to_array<SettingPlace>({
    {Setting::colour_depth, kOnLvds, vbt_field::kLvdsA3Power, {kPairDepths}},
    {Setting::colour_depth, kOnEdp, vbt_field::kColorDepth, {kEdpDepths}},
    {Setting::colour_depth, kOnDsi, vbt_field::kVideomodeColorFormat, {kDsiDepths}},
    {Setting::rotation, kOnDsi, vbt_field::kMipiRotation, kInQuarterTurns},
    {Setting::rotation, kOnEdp | kOnDsi, vbt_field::kRotate180, {kHalfTurn}, FieldRole::flag},
    {Setting::rotation, kOnEdp | kOnDsi, vbt_field::kLfpRotation, kInQuarterTurns},

    {Setting::lvds_mapping, kOnLvds, vbt_field::kLvdsDataFormat, {kDataFormats}},
    {Setting::lvds_spread_spectrum, kOnLvds, vbt_field::kSscBits},
    {Setting::lvds_spread_spectrum, kOnLvds, vbt_field::kEnableSsc},

    {Setting::edp_lanes, kOnEdp, vbt_field::kFastLinkLanes, kCountFromOne},
    {Setting::edp_link_rate, kOnEdp, vbt_field::kEdpFastLinkTrainingRate, kIn200Kbps},
    {Setting::edp_link_rate, kOnEdp, vbt_field::kFastLinkRate, {kOldEdpRates}, FieldRole::copy, kWithWideRates},
    {Setting::edp_link_rate, kOnEdp, vbt_field::kFastLinkRate, {kOldEdpRates}, FieldRole::read, kBeforeWideRates},

    {Setting::dsi_lanes, kOnDsi, vbt_field::kLaneCnt, kCountFromOne},
    {Setting::dsi_mode, kOnDsi, vbt_field::kIsCmdMode, {kCommandModeFlag}, FieldRole::flag},
    {Setting::dsi_mode, kOnDsi, vbt_field::kVideoTransferMode, {kVideoModes}},
    {Setting::dsi_burst_rate, kOnDsi, vbt_field::kTargetBurstModeFreq},
    {Setting::dsi_dual_link, kOnDsi, vbt_field::kDualLink, {kDualLinks}},

    {Setting::pwm_frequency, kOnAnyLink, vbt_field::kPwmFreqHz},
    {Setting::backlight_polarity, kOnAnyLink, vbt_field::kActiveLowPwm, {kInverted}},
    {Setting::backlight_minimum, kOnAnyLink, vbt_field::kBrightnessMinLevel, kOf255},
    {Setting::backlight_minimum, kOnAnyLink, vbt_field::kMinBrightness, kOf255},

    {Setting::power_to_data, kOnLvds, vbt_field::kPanelPowerUpDelay, kIn100Us},
    {Setting::data_to_backlight, kOnLvds, vbt_field::kPanelLightOnDelay, kIn100Us},
    {Setting::backlight_off_to_data_off, kOnLvds, vbt_field::kPanelLightOffDelay, kIn100Us},
    {Setting::data_off_to_power_off, kOnLvds, vbt_field::kPanelPowerDownDelay, kIn100Us},
    {Setting::power_off_time, kOnLvds, vbt_field::kPanelPowerCycleDelay, kInCycleSteps},

    {Setting::power_to_data, kOnEdp, vbt_field::kT1T3, kIn100Us},
    {Setting::data_to_backlight, kOnEdp, vbt_field::kT8, kIn100Us},
    {Setting::backlight_off_to_data_off, kOnEdp, vbt_field::kT9, kIn100Us},
    {Setting::data_off_to_power_off, kOnEdp, vbt_field::kT10, kIn100Us},
    {Setting::power_off_time, kOnEdp, vbt_field::kT11T12, kIn100Us},

    {Setting::power_to_data, kOnDsi, vbt_field::kPanelOnDelay, kInWholeMs},
    {Setting::data_to_backlight, kOnDsi, vbt_field::kBlEnableDelay, kInWholeMs},
    {Setting::backlight_off_to_data_off, kOnDsi, vbt_field::kBlDisableDelay, kInWholeMs},
    {Setting::data_off_to_power_off, kOnDsi, vbt_field::kPanelOffDelay, kInWholeMs},
    {Setting::power_off_time, kOnDsi, vbt_field::kMipiPowerCycleDelay, kInWholeMs},
});

// As Linux's parse_lfp_backlight() decides it: by the stated precision, or before there was one, by the level at boot.
bool has_16_bit_levels(ByteView file, const Vbt& vbt, const Slot& slot) {
  if (vbt.bdb_version >= vbt_field::kBrightnessPrecisionBits.since)
    return read_field(file, vbt, slot, vbt_field::kBrightnessPrecisionBits) == 16U;
  return read_field(file, vbt, slot, vbt_field::kBrightnessLevel) > 255U;
}

}  // namespace

std::optional<std::uint32_t> SettingField::encode(std::int64_t value) const {
  if (!coding.values.empty()) {
    const auto found = std::find(coding.values.begin(), coding.values.end(), value);
    if (found == coding.values.end()) return std::nullopt;
    return static_cast<std::uint32_t>(found - coding.values.begin());
  }
  const std::int64_t unit = coding.step * coding.multiple;
  const std::int64_t number = (value * coding.per + unit - 1) / unit * coding.multiple + coding.bias;
  if (number < 0 || number > bits.most()) return std::nullopt;
  return static_cast<std::uint32_t>(number);
}

std::optional<std::int64_t> SettingField::decode(std::uint32_t number) const {
  std::int64_t value = std::max<std::int64_t>(number - coding.bias, 0) * coding.step / coding.per;
  if (!coding.values.empty()) value = number < coding.values.size() ? coding.values[number] : kUndefined;
  return row_of(setting).allows(value) ? std::optional(value) : std::nullopt;
}

std::string SettingField::limit_text() const {
  if (coding.values.empty()) {
    const std::int64_t most = bits.most() / coding.multiple * coding.multiple;
    return "at most " + setting_text(setting, (most - coding.bias) * coding.step / coding.per);
  }
  std::vector<std::string> texts;
  for (const std::int64_t value : coding.values) {
    const std::string text = setting_text(setting, value);
    if (value != kUndefined && (texts.empty() || texts.back() != text)) texts.push_back(text);
  }
  return fmt::format("only {} or {}", join(std::span(texts).first(texts.size() - 1), ", "), texts.back());
}

std::optional<BitField> register_bits(ByteView file, const Slot& slot, SlotRegister address, int first_bit, int count) {
  // The pairs lie between the resolution and the terminator. Ironlake kept the ends of their addresses.
  for (std::size_t at = slot.resolution_offset + 4; at + 8 <= slot.dtd_offset - 2; at += 8) {
    const std::uint32_t listed = read_u32(file, at);
    if ((listed & 0xfffU) == static_cast<std::uint32_t>(address))
      return bit_field(at + 4, static_cast<std::size_t>(first_bit), count);
  }
  return std::nullopt;
}

std::optional<BitField> locate(ByteView file, const Vbt& vbt, const Slot& slot, const VbtField& field) {
  if (field.in_register) return register_bits(file, slot, *field.in_register, field.bit, field.width);
  const VbtBlock* block = vbt.block(field.block);
  if (block == nullptr || vbt.bdb_version < field.since) return std::nullopt;
  if (field.block == kDsiBlock && slot.index >= kDsiSlotCount) return std::nullopt;
  const std::size_t first_bit =
      8 * field.byte + static_cast<std::size_t>(field.bit) + field.stride * static_cast<std::size_t>(slot.index);
  if (first_bit + static_cast<std::size_t>(field.width) > 8 * block->size) return std::nullopt;
  // Linux passes over a backlight block with entries of another size.
  if (field.block == kBacklightBlock && read_u8(file, block->offset) != vbt_field::kBacklightData.size)
    return std::nullopt;
  return bit_field(block->offset, first_bit, field.width);
}

std::optional<std::uint32_t> read_field(ByteView file, const Vbt& vbt, const Slot& slot, const VbtField& field) {
  const auto bits = locate(file, vbt, slot, field);
  return bits ? std::optional(read_bits(file, *bits)) : std::nullopt;
}

std::vector<SettingField> setting_fields(ByteView file, const Vbt& vbt, const Slot& slot, PanelLink link) {
  std::vector<SettingField> fields;
  for (const SettingPlace& place : kSettingPlaces) {
    if ((place.links & link_bit(link)) == 0 || !place.versions.contains(vbt.bdb_version)) continue;
    const auto bits = locate(file, vbt, slot, place.field);
    if (!bits) continue;
    const bool is_wide = place.field == vbt_field::kBrightnessMinLevel && has_16_bit_levels(file, vbt, slot);
    fields.push_back({place.setting, *bits, is_wide ? kOf65535 : place.coding, place.role, place.field.block});
  }
  return fields;
}

Settings read_settings(ByteView file, const Vbt& vbt, const Slot& slot, PanelLink link) {
  Settings settings;
  for (const SettingField& field : setting_fields(file, vbt, slot, link)) {
    std::optional<std::int64_t>& value = settings[field.setting].typ;
    // Like Linux, go on to the next place after a rotation of 0.
    const bool is_open = !value || (field.setting == Setting::rotation && value == 0);
    if (is_open && field.role != FieldRole::copy) value = field.decode(read_bits(file, field.bits));
  }
  if (link == PanelLink::lvds && read_field(file, vbt, slot, vbt_field::kPanelColorDepth) == 1U) {
    settings[Setting::colour_depth].typ = 24;
    settings[Setting::lvds_mapping].typ = kVesaMapping;
  }
  if (link == PanelLink::dsi && locate(file, vbt, slot, vbt_field::kLaneCnt)) {
    const MipiEntry entry = read_mipi_entry(file, vbt, slot.index);
    if (entry.fault.empty()) settings.commands = commands_of(entry);
  }
  return settings;
}

}  // namespace dtdgen
