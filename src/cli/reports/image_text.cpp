// The text half of image_report.hpp.
#include <fmt/core.h>

#include "cli/reports/chips_report.hpp"
#include "cli/reports/image_report.hpp"
#include "cli/reports/resident_report.hpp"
#include "cli/reports/timing_text.hpp"
#include "cli/reports/vbt_report.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::string_view code_type_of(const OptionRom& rom) {
  constexpr int kEfiCode = 3;  // PCI Firmware Specification, the PCI data structure
  if (rom.is_x86()) return "x86 BIOS";
  return rom.pci->code_type == kEfiCode ? "EFI" : "not x86";
}

std::string rom_text(const OptionRom& rom) {
  std::string text = fmt::format("\nOption ROM at {:#x}\n  device      {}\n", rom.offset, device_name(rom));
  text += fmt::format("  code        {}\n", code_type_of(rom));
  text += fmt::format("  length      {} bytes{}\n", rom.length,
                      rom.is_truncated() ? fmt::format(", truncated to {}", rom.present) : "");
  if (rom.is_x86() && !rom.is_truncated()) text += fmt::format("  checksum    {}\n", checksum_text(rom.sum));
  return text;
}

std::string record_row(const IegdRecord& record) {
  if (!record.is_hint()) return timing_row(timing_of(record)) + (record.is_native() ? "  native" : "");
  const auto& [h, v] = record.registers;
  return fmt::format("{:>12}  hint: hsync {}-{} of {}, vsync {}-{} of {}", record.pixel_clock_khz, h.sync_start,
                     h.sync_end, h.total, v.sync_start, v.sync_end, v.total);
}

std::string table_text(const IegdTable& table) {
  std::string text = fmt::format(
      "\nIEGD table at {:#x}\n  layout      {} ({})\n  records     {}{}{}\n\n    offset        size{}\n", table.offset,
      table.layout->name, table.layout->is_measured ? "measured" : "inferred", table.records.size(),
      table.blank_records > 0 ? fmt::format(", and {} blank", table.blank_records) : "",
      table.has_native() ? "" : "; none is a panel timing, so these are the driver's standard modes", kTimingHeading);
  for (std::size_t i = 0; i < table.records.size(); ++i) {
    const IegdRecord& record = table.records[i];
    text += fmt::format("  {:>#8x}  {:>10}{}\n", table.offset_of(i), name_of(Resolution{record.width, record.height}),
                        record_row(record));
  }
  return text;
}

std::string full_text(const Image& image) {
  std::string text;
  for (const OptionRom& rom : image.roms) text += rom_text(rom) + resident_text(image.bytes, rom);
  for (const ParsedVbt& vbt : image.vbts) text += vbt_text(vbt);
  for (const IegdTable& table : image.tables) text += table_text(table);
  for (const ChipsTable& table : image.chips_tables) text += chips_text(table);
  return text;
}

}  // namespace

std::string checksum_text(std::uint8_t sum) {
  return sum == 0 ? "right" : fmt::format("wrong (the bytes add up to {:#04x})", sum);
}

std::string_view kind_of(const Image& image) {
  if (!image.roms.empty() && image.roms.front().offset == 0) return "option ROM";
  if (!image.vbts.empty() && image.vbts.front().header.offset == 0) return "VBT";
  return has_signature(image.bytes, 0, "MZ") ? "PE executable" : "container";
}

std::string text_of(const Image& image, Detail detail) {
  return fmt::format("{}: {}, {} bytes\n{}", printable(image.file), kind_of(image), image.bytes.size(),
                     contents_text(image, detail));
}

std::string contents_text(const Image& image, Detail detail) {
  std::string text = detail == Detail::full ? full_text(image) : summary_text(image);
  if (image.vbts.empty() && image.tables.empty() && image.chips_tables.empty())
    text += "\nNo panel table: no Intel VBT, IEGD timing records or Chips 69000 table\n";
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
