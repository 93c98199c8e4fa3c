#include "rompatch/iegd/table.hpp"

#include <algorithm>

namespace dtdgen {
namespace {

constexpr std::size_t kMostBlankRecords = 16;
constexpr std::size_t kMostTableRecords = 1024;
// Shorter runs without a native record are the few consistent rows of the driver's table of VGA modes.
constexpr std::size_t kLeastModeList = 8;

bool is_terminator(ByteView file, std::size_t offset) {
  return has_signature(file, offset, "\xff\xff");
}

// Whether a record could start here, by the bounds of its size and refresh and by the top byte of its clock in either
// place. This runs for every byte of a flash image.
bool could_start_record(const std::uint8_t* bytes) {
  const auto is_size = [&](int at) { return bytes[at + 1] <= 0x20 && (bytes[at + 1] != 0 || bytes[at] >= 64); };
  return bytes[5] <= 1 && is_size(0) && is_size(2) && (bytes[9] == 0 || bytes[11] == 0);
}

// More records beat fewer, and a terminator in its place beats none.
auto evidence(const IegdTable& table) {
  return std::pair(table.records.size(), table.is_terminated);
}

std::vector<IegdTable> best_readings(ByteView file, std::size_t offset) {
  std::vector<IegdTable> best;
  for (const IegdLayout& layout : kIegdLayouts) {
    if (!parse_iegd_record(file, offset, layout)) continue;
    IegdTable table = parse_iegd_table(file, offset, layout);
    if (!best.empty() && evidence(table) > evidence(best[0])) best.clear();
    if (best.empty() || evidence(table) == evidence(best[0])) best.push_back(std::move(table));
  }
  return best;
}

}  // namespace

bool IegdTable::has_native() const {
  return std::any_of(records.begin(), records.end(), [](const IegdRecord& record) { return record.is_native(); });
}

bool is_blank_record(ByteView file, std::size_t offset, const IegdLayout& layout) {
  if (!holds(file, offset, layout.size)) return false;
  const ByteView values = file.subspan(offset, layout.flags_at);
  return std::all_of(values.begin(), values.end(), [](std::uint8_t byte) { return byte == 0; });
}

IegdTable parse_iegd_table(ByteView file, std::size_t offset, const IegdLayout& layout) {
  IegdTable table{offset, &layout};
  while (table.records.size() < kMostTableRecords) {
    const auto record = parse_iegd_record(file, table.offset_of(table.records.size()), layout);
    if (!record) break;
    table.records.push_back(*record);
  }
  // Zeros are free records only inside the table: after its end they may be the ROM's variables.
  std::size_t end = table.records.size();
  while (end < table.records.size() + kMostBlankRecords && is_blank_record(file, table.offset_of(end), layout)) ++end;
  table.is_terminated = is_terminator(file, table.offset_of(end));
  if (table.is_terminated) table.blank_records = end - table.records.size();
  return table;
}

std::vector<IegdTable> find_iegd_tables(ByteView file, std::size_t most) {
  std::vector<IegdTable> tables;
  for (std::size_t offset = 0; offset + kIegdLayouts.back().size <= file.size() && tables.size() <= most; ++offset) {
    if (!could_start_record(file.data() + offset)) continue;
    std::size_t next = offset + 1;
    for (IegdTable& table : best_readings(file, offset)) {
      next = table.offset_of(table.records.size());
      if (table.has_native() || (table.is_terminated && table.records.size() >= kLeastModeList)) {
        tables.push_back(std::move(table));
      }
    }
    offset = next - 1;
  }
  return tables;
}

}  // namespace dtdgen
