#include "formats/scan/edid_table.hpp"

#include <algorithm>
#include <charconv>
#include <span>
#include <vector>

#include "edid/blocks.hpp"
#include "edid/edid.hpp"
#include "edid/edid_layout.hpp"
#include "formats/scan/tokens.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kAddressColumns = 3;     // a group's name or the address in another base may come first
constexpr std::size_t kValueColumns = 5;       // how far from either end of a row its value is looked for
constexpr std::size_t kMostLinesBetween = 40;  // a page's footer, and the next one's header

struct ByteRow {
  std::vector<std::string_view> words;
  int line = 0;
};

std::vector<ByteRow> byte_rows_of(std::string_view text) {
  constexpr std::string_view kGaps = " \t\f,;:|\"";
  std::vector<ByteRow> rows;
  int number = 0;
  for (std::string_view line : split(text, '\n')) {
    ByteRow row{.line = ++number};
    for (std::size_t start = 0; (start = line.find_first_not_of(kGaps)) != std::string_view::npos;) {
      row.words.push_back(line.substr(start, line.find_first_of(kGaps, start) - start));
      line.remove_prefix(start + row.words.back().size());
    }
    if (row.words.size() >= 2) rows.push_back(std::move(row));
  }
  return rows;
}

// Hex may be written as 3A, 0x3A or 3Ah.
std::optional<std::size_t> cell_value(std::string_view word, int base) {
  if (base == 16 && (word.starts_with("0x") || word.starts_with("0X"))) word.remove_prefix(2);
  if (base == 16 && (word.ends_with('h') || word.ends_with('H'))) word.remove_suffix(1);
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value, base);
  if (error != std::errc{} || end != word.data() + word.size()) return std::nullopt;
  return value;
}

// The rows with the addresses 0, 1, 2 and so on, each without the words up to its address.
std::vector<ByteRow> rows_by_address(std::span<const ByteRow> rows, int base) {
  std::vector<ByteRow> table;
  std::size_t skipped = 0;
  for (const ByteRow& row : rows) {
    const auto last = row.words.begin() + static_cast<std::ptrdiff_t>(std::min(kAddressColumns, row.words.size() - 1));
    const auto address = std::find_if(row.words.begin(), last,
                                      [&](std::string_view word) { return cell_value(word, base) == table.size(); });
    if (address != last) {
      table.push_back({{address + 1, row.words.end()}, row.line});
      skipped = 0;
    } else if (table.empty() || ++skipped > kMostLinesBetween) {
      break;
    }
  }
  return table;
}

// The value that the row gives both in hex and in eight binary digits.
std::optional<std::size_t> value_given_twice(const ByteRow& row) {
  for (const std::string_view bits : row.words) {
    const auto value = bits.size() == 8 ? cell_value(bits, 2) : std::nullopt;
    const auto is_its_hex = [&](std::string_view word) { return word.size() <= 4 && cell_value(word, 16) == value; };
    if (value && std::ranges::any_of(row.words, is_its_hex)) return value;
  }
  return std::nullopt;
}

template <typename ValueOf>
HexRun read_values(std::span<const ByteRow> table, ValueOf value_of_row) {
  HexRun run{.first_line = table.front().line};
  for (const ByteRow& row : table) {
    const std::optional<std::size_t> value = value_of_row(row);
    if (!value || *value > 0xff) break;
    run.bytes.push_back(static_cast<std::uint8_t>(*value));
    run.last_line = row.line;
  }
  return run;
}

// Every way to pick each row's value. A description has any number of words, so columns count from either end.
std::vector<HexRun> readings_of(std::span<const ByteRow> table) {
  std::vector<HexRun> readings = {read_values(table, value_given_twice)};
  for (std::size_t column = 0; column < kValueColumns; ++column) {
    for (const bool from_end : {true, false}) {
      readings.push_back(read_values(table, [&](const ByteRow& row) -> std::optional<std::size_t> {
        if (column >= row.words.size()) return std::nullopt;
        return cell_value(row.words[from_end ? row.words.size() - 1 - column : column], 16);
      }));
    }
  }
  return readings;
}

// A right checksum decides between the readings, and else the number of bytes. 0 for what is no EDID.
std::size_t merit_of(const HexRun& run) {
  using edid_layout::kBlockSize;
  constexpr std::size_t kRightChecksum = 1 << 20;
  if (!is_edid(run.bytes)) return 0;
  const bool is_right = run.bytes.size() >= kBlockSize && byte_sum(slice(run.bytes, 0, kBlockSize)) == 0;
  return run.bytes.size() + (is_right ? kRightChecksum : 0);
}

// Bytes 1 to 6 of the header, which spares other rows the search.
bool is_ff_row(const ByteRow& row) {
  return std::ranges::any_of(row.words, [](std::string_view word) { return cell_value(word, 16) == 0xff; });
}

}  // namespace

std::optional<HexRun> edid_table_in(std::string_view text) {
  constexpr std::size_t kMostTries = 16;
  if (!mentions(text, "ff")) return std::nullopt;
  const std::vector<ByteRow> rows = byte_rows_of(text);
  HexRun best;
  std::size_t tries = 0;
  for (std::size_t start = 0; start + 2 < rows.size() && tries < kMostTries; ++start) {
    if (is_ff_row(rows[start]) || !(is_ff_row(rows[start + 1]) || is_ff_row(rows[start + 2]))) continue;
    for (const int base : {16, 10}) {
      const std::vector<ByteRow> table = rows_by_address(std::span(rows).subspan(start), base);
      if (table.size() < edid_layout::kHeader.size()) continue;
      ++tries;
      for (HexRun& reading : readings_of(table)) {
        if (merit_of(reading) > merit_of(best)) best = std::move(reading);
      }
    }
  }
  if (best.bytes.empty()) return std::nullopt;
  // A numbered line after the table is no part of it.
  if (best.bytes.size() > edid_layout::kBlockSize)
    best.bytes.resize(std::min(best.bytes.size(), announced_size(best.bytes)));
  return best;
}

}  // namespace dtdgen
