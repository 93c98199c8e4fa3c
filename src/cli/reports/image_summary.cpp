// summary_text() of image_report.hpp: of each panel table, only the panel that is in use.
#include <fmt/core.h>

#include "cli/reports/image_report.hpp"
#include "cli/reports/resident_report.hpp"
#include "cli/reports/timing_text.hpp"
#include "cli/reports/vbt_report.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::string rom_summary(const OptionRom& rom) {
  std::string state = fmt::format("{} bytes", rom.length);
  if (rom.is_truncated()) {
    state += fmt::format(", truncated to {}", rom.present);
  } else if (rom.is_x86()) {
    state += ", checksum " + checksum_text(rom.sum);
  } else {
    state += ", not x86 code";
  }
  return fmt::format("\nOption ROM at {:#x}: {}, {}\n", rom.offset, device_name(rom), state);
}

std::string iegd_summary(const IegdTable& table) {
  constexpr int kMostShown = 4;
  std::string text = fmt::format("\nIEGD table at {:#x}: {}, in the layout {} ({})\n", table.offset,
                                 counted(static_cast<long long>(table.records.size()), "record"), table.layout->name,
                                 table.layout->is_measured ? "measured" : "inferred");
  if (!table.has_native()) return text + "  none is a panel timing, so these are the driver's standard modes\n";
  int shown = 0;
  for (std::size_t i = 0; i < table.records.size(); ++i) {
    const IegdRecord& record = table.records[i];
    if (!record.is_native()) continue;
    if (++shown > kMostShown) return text + "  and more, which -v lists\n";
    if (record.is_hint()) {
      text += fmt::format("  hint        at {:#x}, for {}x{}\n", table.offset_of(i), record.width, record.height);
    } else {
      text += fmt::format("  native      at {:#x}\n{}", table.offset_of(i), text_of(timing_of(record)));
    }
  }
  return text;
}

std::string chips_summary(const ChipsTable& table) {
  if (!table.fault.empty())
    return fmt::format("\nChips & Technologies block at {:#x}: not read: {}\n", table.offset, table.fault);
  const std::string text = fmt::format("\nChips 69000 panel table at {:#x}\n  active      {}\n  boots on    {}\n",
                                       table.offset, slot_choice_text(table), display_text(table));
  const std::optional<int> slot = table.active_slot();
  if (!slot) return text + "  slots       -v lists them\n";
  return text + text_of(table.slots.at(static_cast<std::size_t>(*slot)).alone.timing);
}

}  // namespace

std::string summary_text(const Image& image) {
  std::string text;
  for (const OptionRom& rom : image.roms) text += rom_summary(rom) + resident_text(image.bytes, rom);
  for (const ParsedVbt& vbt : image.vbts) text += vbt_summary(vbt);
  for (const IegdTable& table : image.tables) text += iegd_summary(table);
  for (const ChipsTable& table : image.chips_tables) text += chips_summary(table);
  return text;
}

}  // namespace dtdgen
