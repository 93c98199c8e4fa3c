#include "cli/reports/chips_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/reports/image_report.hpp"
#include "cli/reports/timing_text.hpp"

namespace dtdgen {
namespace {

std::string_view panel_type(const ChipsSlot& slot) {
  return is_stn(slot.alone.registers) ? "STN" : "TFT";
}

}  // namespace

std::string chips_text(const ChipsTable& table) {
  if (!table.fault.empty())
    return fmt::format("\nChips & Technologies block at {:#x}\n  panel       not read: {}\n", table.offset,
                       table.fault);
  std::string text =
      fmt::format("\nChips 69000 panel table at {:#x}\n  checksum    {}\n  active      {}\n  boots on    {}\n",
                  table.offset, checksum_text(table.sum), slot_choice_text(table), display_text(table));
  text +=
      fmt::format("\n  Panel slots (* active; timings as active, front porch, sync, back porch)\n  slot  type    {}\n",
                  kTimingHeading);
  for (const ChipsSlot& slot : table.slots) {
    text += fmt::format("  {} {:>2}  {:<8}{}\n", slot.index == table.active_slot() ? '*' : ' ', slot.index,
                        panel_type(slot), timing_row(slot.alone.timing));
    if (slot.with_crt.timing != slot.alone.timing)
      text += fmt::format("{:>16}{}\n", "with CRT", timing_row(slot.with_crt.timing));
  }
  return text;
}

Json chips_json(const ChipsTable& table) {
  const auto number = [](std::optional<int> slot) { return slot ? Json(*slot) : Json(); };
  Json json = {{"offset", table.offset},
               {"fault", table.fault.empty() ? Json() : Json(table.fault)},
               {"checksum_ok", table.fault.empty() && table.sum == 0},
               {"active_slot", number(table.active_slot())},
               {"own_slot", number(table.own_slot)},
               {"boots_on_panel", !table.may_boot_without_panel()},
               {"asks_bios_for_display", table.asks_bios_for_display},
               {"slots", Json::array()}};
  for (const ChipsSlot& slot : table.slots) {
    json["slots"].push_back({{"slot", slot.index},
                             {"type", panel_type(slot)},
                             {"timing", json_of(slot.alone.timing)},
                             {"timing_with_crt", json_of(slot.with_crt.timing)}});
  }
  return json;
}

}  // namespace dtdgen
