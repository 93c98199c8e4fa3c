#include "rompatch/vbt/setting_fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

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
  int block;
  std::size_t byte;  // in block 42, the SlotRegister
  int bit;
  int count;
  std::size_t bits_a_slot;  // from one slot's field to the next's
  SettingCoding coding = {};
  Interval versions = {0, 0xffff};
  FieldRole role = FieldRole::read;
};

constexpr Interval since(int version) {
  return {version, 0xffff};
}

constexpr std::size_t kDsiEntryBits = 8 * 122;
constexpr std::size_t kBacklightEntrySize = 6;
constexpr std::size_t kBacklightEntryBits = 8 * kBacklightEntrySize;
constexpr std::size_t kWideMinimumAt = 193;

// Linux, i915/display: intel_vbt_defs.h, intel_dsi_vbt_defs.h, intel_lvds_regs.h and intel_pps_regs.h.
constexpr auto kSettingPlaces = std::to_array<SettingPlace>({
    {Setting::colour_depth, kOnLvds, kPanelDataBlock, kLvdsPort, 6, 2, 0, {kPairDepths}},
    {Setting::colour_depth, kOnEdp, kEdpBlock, 160, 0, 2, 2, {kEdpDepths}},
    {Setting::colour_depth, kOnDsi, kDsiBlock, 2, 10, 4, kDsiEntryBits, {kDsiDepths}},
    {Setting::rotation, kOnDsi, kDsiBlock, 2, 14, 2, kDsiEntryBits, kInQuarterTurns},
    {Setting::rotation, kOnEdp | kOnDsi, kGeneralFeaturesBlock, 2, 2, 1, 0, {kHalfTurn}, since(181)},
    {Setting::rotation, kOnEdp | kOnDsi, kPanelOptionsBlock, 26, 0, 2, 2, kInQuarterTurns, since(228)},
    {Setting::lvds_mapping, kOnLvds, kPanelDataBlock, kLvdsPort, 24, 1, 0, {kDataFormats}},
    {Setting::lvds_spread_spectrum, kOnLvds, kPanelOptionsBlock, 8, 0, 1, 1},
    {Setting::lvds_spread_spectrum, kOnLvds, kGeneralFeaturesBlock, 1, 1, 1, 0},
    {Setting::edp_lanes, kOnEdp, kEdpBlock, 164, 4, 4, 16, kCountFromOne},
    {Setting::edp_link_rate, kOnEdp, kEdpBlock, 748, 0, 16, 16, kIn200Kbps, since(224)},
    {Setting::edp_link_rate, kOnEdp, kEdpBlock, 164, 0, 4, 16, {kOldEdpRates}, since(224), FieldRole::copy},
    {Setting::edp_link_rate, kOnEdp, kEdpBlock, 164, 0, 4, 16, {kOldEdpRates}, {0, 223}},
    {Setting::dsi_lanes, kOnDsi, kDsiBlock, 6, 2, 2, kDsiEntryBits, kCountFromOne},
    {Setting::pwm_frequency, kOnAnyLink, kBacklightBlock, 2, 0, 16, kBacklightEntryBits},
    {Setting::backlight_polarity, kOnAnyLink, kBacklightBlock, 1, 2, 1, kBacklightEntryBits, {kInverted}},
    {Setting::backlight_minimum, kOnAnyLink, kBacklightBlock, kWideMinimumAt, 0, 16, 32, kOf255, since(234)},
    {Setting::backlight_minimum, kOnAnyLink, kBacklightBlock, 4, 0, 8, kBacklightEntryBits, kOf255},
    {Setting::power_to_data, kOnLvds, kPanelDataBlock, kPowerOn, 16, 13, 0, kIn100Us},
    {Setting::data_to_backlight, kOnLvds, kPanelDataBlock, kPowerOn, 0, 13, 0, kIn100Us},
    {Setting::backlight_off_to_data_off, kOnLvds, kPanelDataBlock, kPowerOff, 0, 13, 0, kIn100Us},
    {Setting::data_off_to_power_off, kOnLvds, kPanelDataBlock, kPowerOff, 16, 13, 0, kIn100Us},
    {Setting::power_off_time, kOnLvds, kPanelDataBlock, kPowerCycle, 0, 5, 0, kInCycleSteps},
    {Setting::power_to_data, kOnEdp, kEdpBlock, 0, 0, 16, 80, kIn100Us},
    {Setting::data_to_backlight, kOnEdp, kEdpBlock, 2, 0, 16, 80, kIn100Us},
    {Setting::backlight_off_to_data_off, kOnEdp, kEdpBlock, 4, 0, 16, 80, kIn100Us},
    {Setting::data_off_to_power_off, kOnEdp, kEdpBlock, 6, 0, 16, 80, kIn100Us},
    {Setting::power_off_time, kOnEdp, kEdpBlock, 8, 0, 16, 80, kIn100Us},
    {Setting::power_to_data, kOnDsi, kDsiBlock, 732, 0, 16, 80, kInWholeMs, since(177)},
    {Setting::data_to_backlight, kOnDsi, kDsiBlock, 734, 0, 16, 80, kInWholeMs, since(177)},
    {Setting::backlight_off_to_data_off, kOnDsi, kDsiBlock, 736, 0, 16, 80, kInWholeMs, since(177)},
    {Setting::data_off_to_power_off, kOnDsi, kDsiBlock, 738, 0, 16, 80, kInWholeMs, since(177)},
    {Setting::power_off_time, kOnDsi, kDsiBlock, 740, 0, 16, 80, kInWholeMs, since(177)},
});

std::optional<BitField> locate_place(ByteView file, const Vbt& vbt, const Slot& slot, const SettingPlace& place) {
  if (!place.versions.contains(vbt.bdb_version)) return std::nullopt;
  if (place.block == kPanelDataBlock)
    return register_bits(file, slot, static_cast<SlotRegister>(place.byte), place.bit, place.count);
  if (place.block == kDsiBlock && slot.index >= kDsiSlotCount) return std::nullopt;
  const auto bits = block_bits(
      vbt, place.block,
      8 * place.byte + static_cast<std::size_t>(place.bit) + place.bits_a_slot * static_cast<std::size_t>(slot.index),
      place.count);
  // Linux passes over a backlight block with entries of another size.
  if (bits && place.block == kBacklightBlock &&
      read_u8(file, vbt.block(kBacklightBlock)->offset) != kBacklightEntrySize)
    return std::nullopt;
  return bits;
}

// As Linux's parse_lfp_backlight() decides it: by the stated precision, or before there was one, by the level at boot.
bool has_16_bit_levels(ByteView file, const Vbt& vbt, const Slot& slot) {
  const auto index = static_cast<std::size_t>(slot.index);
  const bool is_stated = vbt.bdb_version >= 236;
  const auto bits = is_stated ? block_bits(vbt, kBacklightBlock, 8 * (257 + index), 8)
                              : block_bits(vbt, kBacklightBlock, 8 * (129 + 4 * index), 16);
  return bits && (is_stated ? read_bits(file, *bits) == 16 : read_bits(file, *bits) > 255);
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

std::optional<BitField> block_bits(const Vbt& vbt, int block, std::size_t first_bit, int count) {
  const VbtBlock* found = vbt.block(block);
  if (found == nullptr || first_bit + static_cast<std::size_t>(count) > 8 * found->size) return std::nullopt;
  return bit_field(found->offset, first_bit, count);
}

std::optional<BitField> vesa_24_bit(const Vbt& vbt, const Slot& slot) {
  return block_bits(vbt, kPanelOptionsBlock, 8 * 14 + static_cast<std::size_t>(slot.index), 1);
}

std::vector<SettingField> setting_fields(ByteView file, const Vbt& vbt, const Slot& slot, PanelLink link) {
  std::vector<SettingField> fields;
  for (const SettingPlace& place : kSettingPlaces) {
    const auto bits = (place.links & link_bit(link)) != 0 ? locate_place(file, vbt, slot, place) : std::nullopt;
    if (!bits) continue;
    const bool is_wide =
        place.block == kBacklightBlock && place.byte == kWideMinimumAt && has_16_bit_levels(file, vbt, slot);
    fields.push_back({place.setting, *bits, is_wide ? kOf65535 : place.coding, place.role, place.block});
    // A video BIOS, unlike Linux, cuts eDP's time off down to whole 100 ms. A table at offset 0 lies in none.
    if (place.block == kEdpBlock && place.setting == Setting::power_off_time && vbt.offset != 0)
      fields.back().coding.multiple = 1000;
  }
  return fields;
}

Settings read_settings(ByteView file, const Vbt& vbt, const Slot& slot, PanelLink link) {
  Settings settings;
  for (const SettingField& field : setting_fields(file, vbt, slot, link)) {
    std::optional<std::int64_t>& value = settings[field.setting].typ;
    // A rotation of 0 leaves the word to the next place, as it does for Linux.
    const bool is_open = !value || (field.setting == Setting::rotation && value == 0);
    if (is_open && field.role == FieldRole::read) value = field.decode(read_bits(file, field.bits));
  }
  if (const auto bit = vesa_24_bit(vbt, slot); link == PanelLink::lvds && bit && read_bits(file, *bit) != 0) {
    settings[Setting::colour_depth].typ = 24;
    settings[Setting::lvds_mapping].typ = kVesaMapping;
  }
  return settings;
}

}  // namespace dtdgen
