// ChipsTarget::plan(): both timings of one slot, its clock, and on request the two settings that make it take effect.
#include <fmt/core.h>

#include <algorithm>

#include "rompatch/chips/target.hpp"
#include "rompatch/comparison.hpp"
#include "timing/rules.hpp"

namespace dtdgen {
namespace {

// Bytes of the file, by offset. Lists may share a place, so the edits are made from this.
struct NewBytes {
  std::map<std::size_t, std::pair<std::uint8_t, std::string>> values;

  void set(std::size_t at, int value, const std::string& meaning) { values[at] = {uint_bytes(1, value)[0], meaning}; }

  // Neighbours of one meaning, with the register's index between them, make one edit.
  void add_edits(ByteView file, std::vector<Edit>& edits) const {
    for (auto it = values.begin(); it != values.end();) {
      const std::size_t first = it->first;
      const std::string& meaning = it->second.second;
      Bytes bytes;
      for (; it != values.end() && it->second.second == meaning && it->first <= first + bytes.size() + 1; ++it) {
        if (it->first > first + bytes.size()) bytes.push_back(file[it->first - 1]);
        bytes.push_back(it->second.first);
      }
      add_edit(edits, file, first, bytes, meaning);
    }
  }
};

// The places of the clock table that the other slots and the memory use.
std::set<int> clocks_in_use(const ChipsTarget& target, const ChipsSlot& written) {
  std::set<int> taken;
  for (const ChipsSlot& slot : target.table.slots) {
    for (const std::size_t at : kChipsMemoryClocksAt) taken.insert(target.image.bytes[slot.offset + at]);
    for (const std::size_t at : kChipsDotClocksAt) {
      if (slot.offset != written.offset) taken.insert(target.image.bytes[slot.offset + at]);
    }
  }
  return taken;
}

ClockChoice choose_clock(const ChipsTarget& target, const ChipsSlot& slot, const Panel& panel) {
  const int wanted = panel.native.pixel_clock_khz;
  const auto suits = [&](int khz) {
    Findings trial;
    if (meets_clock(khz, wanted)) check_sent_clock(panel, khz, trial);
    return meets_clock(khz, wanted) && !trial.has_errors();
  };
  const ClockChoice nearest = nearest_table_clock(target.image.bytes, target.table.clocks, wanted);
  if (suits(nearest.khz)) return nearest;
  // The clocks that suit the panel form one range around the wanted clock.
  int least = wanted;
  int most = wanted;
  while (wanted <= 2 * kMostChipsMhz * 1000 && suits(least - 1)) --least;
  while (wanted <= 2 * kMostChipsMhz * 1000 && suits(most + 1)) ++most;
  if (const auto finer = finer_clock(wanted, least, most, clocks_in_use(target, slot))) return *finer;
  refuse("clock-unreachable", panel.sheet.place_of_clock(),
         fmt::format("pixel_clock is {}; the nearest that this ROM can be made to program is {}", mhz_text(wanted),
                     mhz_text(nearest.khz)),
         "choose another within the datasheet's range");
}

// In the terms of the platform, whose synthesiser multiplies by 4 first.
RealClock real_clock_of(const ClockChoice& clock) {
  return {port_for(*find_platform("ct69000"), {}, clock.khz),
          {.n = clock.n, .m = clock.m, .p1 = 4 * last_divisor(clock.mhz), .p2 = 1, .clock_khz = clock.khz}};
}

void set_chips_choices(const ChipsTarget& target, const ChipsSlot& slot, const PatchOptions& options, NewBytes& bytes,
                       ChipsTable& wanted) {
  const auto old = [&](std::size_t at) { return target.image.bytes[target.offset + at]; };
  if (options.activate_slot) {
    bytes.set(target.offset + kChipsSlotAt, (old(kChipsSlotAt) & 0x70) | slot.index, "active slot");
    if (wanted.asks_bios_for_slot) bytes.set(target.offset + kChipsSlotHookAt, 0, "hook for the slot");
    wanted.own_slot = slot.index;
    wanted.asks_bios_for_slot = false;
  }
  if (options.panel_on) {
    if (wanted.may_boot_without_panel()) wanted.display = kChipsPanelAlone;
    bytes.set(target.offset + kChipsDisplayAt, (old(kChipsDisplayAt) & ~kChipsDisplayBits) | wanted.display,
              "display at boot");
    if (wanted.asks_bios_for_display) bytes.set(target.offset + kChipsDisplayHookAt, 0, "hook for the display");
    wanted.asks_bios_for_display = false;
  }
}

NamedFields describe_list(std::string title, const Timing& timing, int pin_lines) {
  NamedFields group{std::move(title), fields_of(timing), summary_of(timing)};
  group.fields.push_back({"vsync at the connector", std::to_string(pin_lines)});
  return group;
}

NamedFields describe_choices(const ChipsTable& table) {
  std::string slot = table.own_slot ? std::to_string(*table.own_slot) : "straps";
  if (table.asks_bios_for_slot) slot = "system BIOS";
  std::string is_on = table.may_boot_without_panel() ? "no" : "yes";
  if (table.asks_bios_for_display) is_on = "system BIOS";
  return {"Settings", {{"active slot", slot}, {"panel on at boot", is_on}}};
}

// The same groups as a plan intends.
std::vector<NamedFields> read_chips_fields(ByteView file, const OptionRom& rom, std::size_t slot_index) {
  const ChipsTable found = find_chips_table(file, rom).value();
  if (found.slots.empty()) return std::vector<NamedFields>(3);
  const ChipsSlot& slot = found.slots[slot_index];
  return {describe_list("", slot.alone.timing, pin_vsync(slot.alone.registers).first),
          describe_list("", slot.with_crt.timing, pin_vsync(slot.with_crt.registers).first), describe_choices(found)};
}

void set_chips_clock(const ChipsTable& table, const ChipsSlot& slot, const ClockChoice& clock, NewBytes& bytes) {
  for (const std::size_t at : kChipsDotClocksAt) bytes.set(slot.offset + at, clock.mhz, "dot clock, in MHz");
  if (!clock.is_new) return;
  bytes.set(table.clocks.m_at(clock.mhz), clock.m, fmt::format("M of the clock table's {} MHz", clock.mhz));
  bytes.set(table.clocks.n_at(clock.mhz), clock.n, fmt::format("N of the clock table's {} MHz", clock.mhz));
}

}  // namespace

std::optional<Plan> ChipsTarget::plan(const Panel& panel, const PatchOptions& options, Findings& findings) const {
  const ChipsSlot& slot = slot_for(options.slot);
  if (panel.centre_pan_is_asked && !options.native_only) {
    refuse("hint-not-supported", {image.file},
           "a centre-pan hint was asked for, but a Chips 69000 ROM cannot carry one, nor take --portrait-boot",
           "--native-only, in place of any --mode, writes the native timing without the hint");
  }
  const std::vector<Misfit> misfits = chips_misfits(panel.native);
  report_misfits("record-field-range", Severity::error, misfits, panel.sheet,
                 "with the datasheet's ranges in the panel file, 'dtdgen compute --solve --platform ct69000' finds a "
                 "timing that fits",
                 findings);
  if (!misfits.empty()) return std::nullopt;
  const ClockChoice clock = choose_clock(*this, slot, panel);
  warn_of_table(slot, panel, options, findings);

  Plan plan{.end = std::max(offset + table.size, table.clocks.n_at(kMostChipsMhz) + 1),
            .slot = slot.index,
            .is_other_slot = !options.activate_slot && table.own_slot != slot.index,
            .clock = real_clock_of(clock),
            .sums = {{"panel table", offset, table.size}}};
  NewBytes bytes;
  for (const ChipsTiming* list : {&slot.alone, &slot.with_crt}) {
    const std::string title = title_of(slot, *list);
    for (const auto& [index, value] : timing_registers(panel.native)) bytes.set(list->places.at(index), value, title);
    bytes.set(list->places.at(kFrPolarity),
              (list->registers[kFrPolarity] & ~kFrPolarityBits) | polarity_bits(panel.native), "sync polarity");
    plan.intended.push_back(describe_list(title, with_clock(panel.native, clock.khz),
                                          std::min(panel.native.vertical.sync, kLongestPinVsync)));
  }
  set_chips_clock(table, slot, clock, bytes);
  ChipsTable wanted = table;
  set_chips_choices(*this, slot, options, bytes, wanted);
  plan.intended.push_back(describe_choices(wanted));
  bytes.add_edits(image.bytes, plan.edits);
  add_checksum(plan.edits, image.bytes, offset, table.size, offset + kChipsChecksumAt, "panel table's checksum");

  plan.read = [in = *rom, index = static_cast<std::size_t>(slot.index)](ByteView file) {
    return read_chips_fields(file, in, index);
  };
  return plan;
}

}  // namespace dtdgen
