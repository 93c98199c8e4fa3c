// The text half of image_report.hpp.
#include <fmt/core.h>

#include "cli/reports/image_report.hpp"
#include "cli/reports/timing_text.hpp"
#include "rompatch/chip.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::string_view kTimingHeading = "   clock kHz  horizontal         vertical        sync  refresh";

// Under kTimingHeading: active, front porch, sync and back porch.
std::string timing_row(const Timing& timing) {
  const auto sign = [](const Axis& axis) { return axis.polarity == Polarity::positive ? '+' : '-'; };
  const Axis& h = timing.horizontal;
  const Axis& v = timing.vertical;
  return fmt::format("{:>12}  {:>4} {:>3} {:>3} {:>3}   {:>4} {:>3} {:>2} {:>3} {}h {}v  {:>6.2f}",
                     timing.pixel_clock_khz, h.active, h.front_porch, h.sync, h.back_porch, v.active, v.front_porch,
                     v.sync, v.back_porch, sign(h), sign(v), refresh_hz(timing));
}

std::string dtd_row(const std::optional<DecodedDtd>& dtd) {
  return dtd ? timing_row(dtd->timing) + (dtd->is_interlaced() ? " interlaced" : "") : fmt::format("{:>12}", "no DTD");
}

std::string checksum_text(std::uint8_t sum) {
  return sum == 0 ? "right" : fmt::format("wrong (the bytes sum to {:#04x})", sum);
}

std::string chip_text(const Chip* chip) {
  return chip == nullptr ? "" : fmt::format(" ({})", chip->title);
}

std::string rom_text(const OptionRom& rom) {
  std::string text = fmt::format("\nOption ROM at {:#x}\n  device      {}\n", rom.offset, device_name(rom));
  text += fmt::format("  code        {}\n", rom.is_x86() ? "x86 BIOS" : rom.pci->code_type == 3 ? "EFI" : "not x86");
  text += fmt::format("  length      {} bytes{}\n", rom.length,
                      rom.is_truncated() ? fmt::format(", truncated to {}", rom.present) : "");
  if (rom.is_x86() && !rom.is_truncated()) text += fmt::format("  checksum    {}\n", checksum_text(rom.sum));
  return text;
}

std::string slots_text(const VbtPanels& panels) {
  std::string text =
      fmt::format("  active      {}\n  panel EDID  {}\n",
                  panels.slot_type < kSlotCount     ? slot_name(panels.slot_type)
                  : panels.slot_type == kSlotByEdid ? "the slot that matches the panel's EDID (255)"
                                                    : fmt::format("none (slot type {})", panels.slot_type),
                  panels.prefers_edid ? "preferred to the slot" : "ignored");
  if (panels.forced_mode) text += fmt::format("  forced mode {} (block 51)\n", name_of(*panels.forced_mode));
  text += fmt::format(
      "\n  Panel slots (* active; timings as active, front porch, sync, back porch)\n  slot Intel  resolution{}  "
      "LVDS\n",
      kTimingHeading);
  for (const Slot& slot : panels.slots) {
    text += fmt::format("  {} {:>2} {:>5}  {:>10}{}  {}\n", slot.index == panels.slot_type ? '*' : ' ', slot.index,
                        slot.index + 1, name_of(slot.resolution), dtd_row(slot.dtd), name_of(slot.channels));
    if (slot.generic && (!slot.dtd || slot.generic->timing != slot.dtd->timing)) {
      text += fmt::format("{:>24}{}\n", "block 58", timing_row(slot.generic->timing));
    }
  }
  return text;
}

std::string oem_modes_text(const std::vector<OemMode>& modes) {
  std::string rows;
  int free = 0;
  for (const OemMode& mode : modes) {
    if (mode.flags == 0) {
      ++free;
    } else {
      rows += fmt::format("  {:>4} {:#x}  {:>10}{}\n", mode.index, mode.first_vesa_number(), name_of(mode.resolution),
                          dtd_row(mode.dtd));
    }
  }
  if (!rows.empty()) rows = fmt::format("  mode  VESA  resolution{}\n{}", kTimingHeading, rows);
  return modes.empty() ? "" : fmt::format("\n  OEM modes ({} of {} free)\n{}", free, modes.size(), rows);
}

std::string vbt_text(const VbtPart& part) {
  const auto& [vbt, panels] = part;
  std::string text =
      fmt::format("\nVBT at {:#x}\n  platform    {}{}\n", vbt.offset, vbt.platform, chip_text(chip_of(vbt)));
  if (!vbt.fault.empty()) return text;
  text += fmt::format("  BDB version {}\n  size        {} bytes\n  checksum    {}\n", vbt.bdb_version, vbt.size,
                      checksum_text(vbt.sum));
  if (const VbtBlock* generic = vbt.block(kGenericDtdBlock)) {
    text += fmt::format("  block 58    {}; listed where it differs from block 42\n",
                        generic->is_cut_short ? "one byte past the BDB's size, so Linux drops it" : "present");
  }
  text += panels.slots.empty() ? fmt::format("  panel       {}\n", panels.fault) : slots_text(panels);
  return text + oem_modes_text(panels.oem_modes);
}

std::string table_text(const IegdTable& table) {
  std::string text = fmt::format(
      "\nIEGD table at {:#x}\n  layout      {} ({})\n  records     {}{}{}\n\n    offset        size{}\n", table.offset,
      table.layout->name, table.layout->is_measured ? "measured" : "inferred", table.records.size(),
      table.blank_records > 0 ? fmt::format(", and {} blank", table.blank_records) : "",
      table.has_native() ? "" : "; none is a panel timing, so these are the driver's standard modes", kTimingHeading);
  for (std::size_t i = 0; i < table.records.size(); ++i) {
    const IegdRecord& record = table.records[i];
    const auto& [h, v] = record.registers;
    const std::string figures =
        record.is_hint() ? fmt::format("{:>12}  hint: hsync {}-{} of {}, vsync {}-{} of {}", record.pixel_clock_khz,
                                       h.sync_start, h.sync_end, h.total, v.sync_start, v.sync_end, v.total)
                         : timing_row(timing_of(record)) + (record.is_native() ? "  native" : "");
    text += fmt::format("  {:>#8x}  {:>10}{}\n", table.offset_of(i), name_of(Resolution{record.width, record.height}),
                        figures);
  }
  return text;
}

}  // namespace

std::string_view kind_of(const Image& image) {
  if (!image.roms.empty() && image.roms.front().offset == 0) return "option ROM";
  if (!image.vbts.empty() && image.vbts.front().header.offset == 0) return "VBT";
  return has_signature(image.bytes, 0, "MZ") ? "PE executable" : "container";
}

std::string text_of(const Image& image) {
  std::string text = fmt::format("{}: {}, {} bytes\n", printable(image.file), kind_of(image), image.bytes.size());
  for (const OptionRom& rom : image.roms) text += rom_text(rom);
  for (const VbtPart& vbt : image.vbts) text += vbt_text(vbt);
  for (const IegdTable& table : image.tables) text += table_text(table);
  if (image.vbts.empty() && image.tables.empty())
    text += "\nNo panel table: neither an Intel VBT nor IEGD timing records\n";
  return text;
}

std::string text_of(std::span<const FieldGroup> groups, std::string_view left, std::string_view right,
                    std::string_view mark) {
  std::string text;
  for (const FieldGroup& group : groups)
    text += fmt::format("\n{}\n{}", group.title, table_of(group.rows, left, right, mark));
  return text;
}

}  // namespace dtdgen
