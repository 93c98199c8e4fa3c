#include "rompatch/vbt/written_fields.hpp"

#include <fmt/core.h>

#include "rompatch/vbt/fields.hpp"
#include "rompatch/vbt/setting_fields.hpp"

namespace dtdgen {
namespace {

std::string dtd_summary(const std::optional<DecodedDtd>& dtd) {
  return dtd ? summary_of(dtd->timing) : "";
}

// What the flags of `patch` change beside the timing.
std::vector<NamedValue> switch_fields(const ParsedVbt& vbt, const Slot& slot, const PatchOptions& options) {
  const VbtPanels& panels = vbt.panels;
  std::vector<NamedValue> fields;
  if (options.ignore_edid) fields.push_back({"prefer the panel's EDID", panels.prefers_edid ? "yes" : "no"});
  if (options.set_channels) fields.push_back({"LVDS channels", name_of(slot.channels)});
  if (options.fix_bdb_size) fields.push_back({"BDB size", std::to_string(vbt.header.bdb_size)});
  if (options.clear_forced_mode)
    fields.push_back({"forced mode", panels.forced_mode ? name_of(*panels.forced_mode) : "none"});
  return fields;
}

}  // namespace

std::vector<NamedFields> written_fields(const ParsedVbt& vbt, const WrittenParts& written) {
  std::vector<NamedFields> groups;
  if (vbt.panels.slots.empty()) return groups;
  const Slot& slot = vbt.panels.slots[written.slot];
  const std::string name = slot_name(slot.index) + (slot.index == vbt.panels.slot_type ? ", active" : "");
  if (written.has_dtd) groups.push_back({"Block 42, " + name, fields_of(slot), dtd_summary(slot.dtd)});
  if (written.has_generic)
    groups.push_back({"Block 58, " + name, fields_of(slot.generic.value()), summary_of(slot.generic->timing)});
  if (written.oem_mode) {
    const OemMode& mode = vbt.panels.oem_modes.at(*written.oem_mode);
    groups.push_back({fmt::format("Block 20, OEM mode {} (VESA {:#x}-{:#x})", mode.index, mode.first_vesa_number(),
                                  mode.first_vesa_number() + 2),
                      fields_of(mode), dtd_summary(mode.dtd)});
  }
  const std::vector<NamedValue> switches = switch_fields(vbt, slot, written.options);
  if (!switches.empty()) groups.push_back({"Settings", switches});
  return groups;
}

std::vector<NamedFields> read_written_fields(ByteView file, std::size_t offset, const WrittenParts& written) {
  const Vbt header = parse_vbt(file, offset);
  const ParsedVbt vbt{header, parse_vbt_panels(file, header)};
  if (vbt.panels.slots.empty()) return {};
  std::vector<NamedFields> groups = written_fields(vbt, written);
  for (const auto& [link, settings] : written.settings) {
    const Settings found = read_settings(file, header, vbt.panels.slots.at(written.slot), link);
    groups.push_back({{}, fields_of(only_those_in(settings, found))});
  }
  return groups;
}

}  // namespace dtdgen
