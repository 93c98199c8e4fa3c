#include "rompatch/vbt/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "rompatch/chip.hpp"
#include "rompatch/comparison.hpp"
#include "rompatch/vbt/dsi_checks.hpp"
#include "rompatch/vbt/shared_settings.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::vector<PanelLink> links_to_write(const ParsedVbt& vbt, const Slot& slot, const Datasheet& sheet) {
  std::vector<PanelLink> links = {slot.link};
  if (vbt.panels.link_of_slot(slot.index)) return links;
  const auto add = [&](std::optional<PanelLink> link) {
    const bool chip_has_it = link != PanelLink::lvds || has_lvds_port(vbt.header);
    if (link && chip_has_it && std::find(links.begin(), links.end(), *link) == links.end()) links.push_back(*link);
  };
  add(link_of(sheet.interface));
  if (!sheet.interface && !sheet.settings.commands.empty()) add(PanelLink::dsi);
  for (const SettingRow& row : setting_rows()) {
    if (!sheet.interface && sheet.settings.value(row.setting)) add(row.link);
  }
  return links;
}

// The field that decides what a setting can be; null where the slot has no place for that value.
const SettingField* main_field(const SlotSettings& settings, Setting setting, std::int64_t value) {
  for (const SettingField& field : settings.fields) {
    if (field.setting != setting || field.role == FieldRole::copy) continue;
    if (field.role == FieldRole::read || field.encode(value)) return &field;
  }
  return nullptr;
}

// A list of the slot's that does the same as the stated one stays as it is.
DsiCommands held_commands(const SlotSettings& settings, DsiCommands stated) {
  if (settings.link != PanelLink::dsi || !settings.bits_of(vbt_field::kLaneCnt)) return {};
  for (auto& [which, list] : stated) {
    const auto own = settings.before.commands.find(which);
    if (own != settings.before.commands.end() && serves_as(own->second.commands, list.commands))
      list.commands = own->second.commands;
  }
  return stated;
}

Settings held_settings(const SlotSettings& settings, const Settings& stated) {
  Settings held{.commands = held_commands(settings, stated.commands)};
  for (const SettingRow& row : setting_rows()) {
    const auto value = stated.value(row.setting);
    const SettingField* field = value ? main_field(settings, row.setting, *value) : nullptr;
    if (!value || field == nullptr) continue;
    const auto number = field->encode(*value);
    held[row.setting].typ = number && settings.before.value(row.setting) != value ? field->decode(*number) : value;
  }
  if (held.value(Setting::colour_depth) == 18 && held.value(Setting::lvds_mapping) == kVesaMapping)
    held[Setting::lvds_mapping] = {};
  return held;
}

std::string why_no_place(const SlotSettings& settings, const SettingRow& row) {
  const int version = settings.target.vbt.header.bdb_version;
  if (row.link && row.link != settings.link) return fmt::format("the slot's panel is on {}", name_of(settings.link));
  if (row.setting == Setting::lvds_mapping && settings.held.value(Setting::colour_depth))
    return "18 bits have only one mapping";
  if (row.setting == Setting::rotation) {
    return settings.link == PanelLink::lvds
               ? "a VBT cannot turn an LVDS panel; Linux takes video=LVDS-1:panel_orientation="
               : fmt::format("this VBT (BDB {}) cannot state that turn; Linux takes video={}-1:panel_orientation=",
                             version, name_of(settings.link));
  }
  if (settings.link == PanelLink::dsi && settings.slot.index >= kDsiSlotCount && row.group != "backlight")
    return fmt::format("only slots 0 to {} have DSI settings", kDsiSlotCount - 1);
  return fmt::format("this VBT (BDB {}) has no such field for {}", version, name_of(settings.link));
}

void warn_of_missing_places(const std::vector<SlotSettings>& all, const Panel& panel, Findings& findings) {
  std::map<std::string, std::vector<std::string>> by_reason;
  for (const SettingRow& row : setting_rows()) {
    const auto value = panel.sheet.settings.value(row.setting);
    const auto holds_it = [&](const SlotSettings& settings) { return settings.held.value(row.setting).has_value(); };
    // A table that cannot state a rotation means none.
    if (!value || std::any_of(all.begin(), all.end(), holds_it) || (row.setting == Setting::rotation && value == 0))
      continue;
    by_reason[why_no_place(all.front(), row)].push_back(key_of(row.setting));
  }
  if (std::ranges::all_of(all, [](const SlotSettings& settings) { return settings.held.commands.empty(); })) {
    // Commands have a place wherever the lanes have one.
    for (const auto& [which, list] : panel.sheet.settings.commands)
      by_reason[why_no_place(all.front(), row_of(Setting::dsi_lanes))].push_back(key_of(which));
  }
  for (const auto& [reason, unplaced] : by_reason)
    warn_of_unplaced(all.front().target.image, unplaced, reason, findings);
}

bool check_fit(const SlotSettings& settings, const Datasheet& sheet, Findings& findings) {
  bool fits = true;
  std::vector<std::string> rounded;
  for (const SettingRow& row : setting_rows()) {
    const auto held = settings.held.value(row.setting);
    if (!held) continue;
    const Figure& figure = sheet.settings[row.setting];
    const std::int64_t stated = sheet.settings.value(row.setting).value_or(*held);
    const SettingField& field = *main_field(settings, row.setting, stated);
    const auto text = [&](std::int64_t value) { return setting_text(row.setting, value); };
    std::string fault;
    if (!field.encode(stated)) {
      fault =
          fmt::format("block {} of this VBT holds {} for {}", field.block, field.limit_text(), name_of(settings.link));
    } else if (figure.max && *held > *figure.max) {
      fault = fmt::format("the next that this VBT holds is {}, above its max of {}", text(*held), text(*figure.max));
    } else if (*held != stated) {
      rounded.push_back(fmt::format("{} from {} to {}", key_of(row.setting), text(stated), text(*held)));
    }
    if (fault.empty()) continue;
    findings.error("setting-field-range", sheet.place(figure.at),
                   fmt::format("{} is {}; {}", key_of(row.setting), text(stated), fault),
                   "state a value that it holds, or leave the key out to keep the slot's");
    fits = false;
  }
  if (fits && !rounded.empty())
    findings.note("setting-rounded", {sheet.file}, "rounded up to the VBT's steps: " + join(rounded, ", "));
  return fits;
}

void write_field(const SlotSettings& settings, const SettingField& field, std::int64_t value,
                 std::vector<Edit>& edits) {
  const ByteView file = settings.target.image.bytes;
  const std::uint32_t old_number = read_bits(file, field.bits);
  if (field.decode(old_number) == value) return;
  // Vendors state a DSI panel's rotation in block 52 alone. Where that is right, the other places may stay at 0.
  if (field.setting == Setting::rotation && settings.link == PanelLink::dsi && old_number == 0 &&
      settings.number_in(vbt_field::kMipiRotation) == value / 90)
    return;
  const auto number = field.role == FieldRole::flag ? field.encode(value).value_or(0) : field.encode(value);
  if (!number) return;
  const std::string owner = field.block == kGeneralFeaturesBlock ? "" : fmt::format("slot {} ", settings.slot.index);
  add_bits_edit(edits, file, field.bits, *number,
                fmt::format("{}{}, block {}", owner, name_of(field.setting), field.block));
}

// Block 40's depth bit means 24 bits in the VESA mapping, so JEIDA's 24 bits stand in the register value alone.
void write_lvds_format(const SlotSettings& settings, std::vector<Edit>& edits) {
  const auto stated_depth = settings.held.value(Setting::colour_depth);
  const auto stated_mapping = settings.held.value(Setting::lvds_mapping);
  if (!stated_depth && !stated_mapping) return;
  const ByteView file = settings.target.image.bytes;
  const auto write = [&](const VbtField& field, std::uint32_t number, std::string_view meaning) {
    const auto bits = settings.bits_of(field);
    if (bits) add_bits_edit(edits, file, *bits, number, fmt::format("slot {} {}", settings.slot.index, meaning));
  };
  const bool was_24 = settings.before.value(Setting::colour_depth) == 24;
  const bool is_24 = stated_depth ? stated_depth == 24 : was_24;
  const bool is_vesa = stated_mapping ? stated_mapping == kVesaMapping
                                      : !was_24 || settings.before.value(Setting::lvds_mapping) == kVesaMapping;
  write(vbt_field::kPanelColorDepth, is_24 && is_vesa ? 1 : 0, "24-bit VESA format, block 40");
  if (is_24 && !stated_depth && !is_vesa) write(vbt_field::kLvdsA3Power, 3, "colour depth, block 42");
  if (stated_depth == 18) write(vbt_field::kLvdsDataFormat, 0, "LVDS mapping, block 42");

  // Before Ironlake the dither that goes with 18 bits stands in the slot too.
  const SlotDither dither = quirks_of(settings.target.vbt.header).dither;
  if (is_24 == was_24 || dither == SlotDither::none) return;
  write(dither == SlotDither::in_lvds_port ? vbt_field::kLvdsEnableDither : vbt_field::kPanel8To6DitherEnable,
        is_24 ? 0 : 1, "dither, block 42");
}

}  // namespace

std::string SlotSettings::title() const {
  return fmt::format("{} settings, {}", name_of(link), slot_name(slot.index));
}

std::optional<BitField> SlotSettings::bits_of(const VbtField& field) const {
  return locate(target.image.bytes, target.vbt.header, slot, field);
}

std::optional<std::uint32_t> SlotSettings::number_in(const VbtField& field) const {
  return read_field(target.image.bytes, target.vbt.header, slot, field);
}

bool lies_in_video_bios(const VbtTarget& target) {
  return target.rom != nullptr && target.rom->is_x86();
}

SlotSettings settings_of_slot(const VbtTarget& target, const Slot& slot, PanelLink link) {
  const ByteView file = target.image.bytes;
  const Vbt& vbt = target.vbt.header;
  std::vector<SettingField> fields = setting_fields(file, vbt, slot, link);
  for (SettingField& field : fields) {
    // A video BIOS, unlike Linux, rounds eDP's time off down to whole 100 ms.
    constexpr std::int64_t kStepsIn100Ms = 1000;
    if (field.setting == Setting::power_off_time && link == PanelLink::edp && lies_in_video_bios(target))
      field.coding.multiple = kStepsIn100Ms;
  }
  return {target, slot, link, std::move(fields), read_settings(file, vbt, slot, link), {}};
}

std::vector<SlotSettings> fit_settings(const VbtTarget& target, const Slot& slot, const Panel& panel,
                                       Findings& findings) {
  std::vector<SlotSettings> all;
  for (const PanelLink link : links_to_write(target.vbt, slot, panel.sheet)) {
    all.push_back(settings_of_slot(target, slot, link));
    all.back().held = held_settings(all.back(), panel.sheet.settings);
    if (const auto rate = raised_burst_rate(all.back(), panel)) all.back().held[Setting::dsi_burst_rate].typ = rate;
  }
  warn_of_missing_places(all, panel, findings);
  return all;
}

bool write_settings(const SlotSettings& settings, const Panel& panel, std::vector<Edit>& edits, Findings& findings) {
  if (!check_fit(settings, panel.sheet, findings) || !check_rom_limits(settings, panel, findings) ||
      !check_slot_dsi_link(settings, panel, findings))
    return false;
  for (const SettingField& field : settings.fields) {
    const auto held = settings.held.value(field.setting);
    if (held) write_field(settings, field, panel.sheet.settings.value(field.setting).value_or(*held), edits);
  }
  if (settings.link == PanelLink::lvds) {
    write_lvds_format(settings, edits);
    write_ssc_frequency(settings, edits);
  }
  return true;
}

}  // namespace dtdgen
