#include "formats/scan/hex_dump.hpp"

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>

#include "edid/edid.hpp"
#include "edid/edid_layout.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kShortestRun = 8;
constexpr std::size_t kLongestRepeat = 256;  // that a "*" line stands for: two blocks of filler
constexpr std::string_view kHexSeparators = " \t\f,;:-{}[]()\\\"'";
constexpr auto kNowhere = std::string_view::npos;

struct HexLine {
  Bytes bytes;
  std::string_view offset = {};  // its digits, where the line starts with one
  bool has_label = false;
  std::vector<std::size_t> masked = {};
};

std::optional<std::size_t> digits_value(std::string_view digits, int base) {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  if (error != std::errc{} || end != digits.data() + digits.size()) return std::nullopt;
  return value;
}

bool take_hex_prefix(std::string_view& word) {
  const bool has_prefix = word.starts_with("0x") || word.starts_with("0X");
  if (has_prefix) word.remove_prefix(2);
  return has_prefix;
}

// Empty where a word is not whole bytes in hex.
std::optional<HexLine> bytes_in(std::string_view text) {
  HexLine line;
  for (std::size_t start = 0; (start = text.find_first_not_of(kHexSeparators)) != kNowhere;) {
    std::string_view word = text.substr(start, text.find_first_of(kHexSeparators, start) - start);
    text.remove_prefix(start + word.size());
    const bool is_literal = take_hex_prefix(word);
    if (word.size() == 3 && (word[2] == 'h' || word[2] == 'H')) word.remove_suffix(1);  // "3Ah"
    if (word == "x" || (word.size() == 3 && word[0] == 'x')) word.remove_prefix(1);     // "\x00"
    if (word.empty() || (word.size() % 2 != 0 && !(is_literal && word.size() == 1))) return std::nullopt;
    for (std::size_t at = 0; at < word.size(); at += 2) {
      const std::string_view pair = word.substr(at, 2);
      if (pair.find_first_not_of("0123456789abcdefABCDEF*xX?") != kNowhere) return std::nullopt;
      const auto byte = digits_value(pair, 16);
      if (!byte) line.masked.push_back(line.bytes.size());
      line.bytes.push_back(static_cast<std::uint8_t>(byte.value_or(0)));
    }
  }
  return line;
}

std::string_view first_word(std::string_view text) {
  return text.substr(0, text.find_first_of(" \t"));
}

// A row's hex groups without the characters after them, where no wide gap parts the two: a web page or a mail has
// made it one space. Empty unless the row starts with 16 bytes in groups of one size.
std::optional<HexLine> row_before_characters(std::string_view data) {
  constexpr std::size_t kRowBytes = 16;
  constexpr std::size_t kLongestCharacters = 3 * kRowBytes + 2;  // in UTF-8, between two bars
  const std::size_t group = first_word(data).size();
  std::string digits;
  while (digits.size() < 2 * kRowBytes && group > 0 && first_word(data).size() == group) {
    digits += first_word(data);
    data = trim(data.substr(group));
  }
  auto row = bytes_in(digits);
  if (!row || row->bytes.size() != kRowBytes || data.empty() || data.size() > kLongestCharacters) return std::nullopt;
  // More groups of the same size are a longer row.
  if (first_word(data).size() == group && bytes_in(data)) return std::nullopt;
  return row;
}

// The bytes of a dump's row, after its offset.
std::optional<HexLine> row_bytes(std::string_view data) {
  if (auto row = row_before_characters(data)) return row;
  // The column of characters follows a bar or a wide gap. A gap after eight single bytes only parts the halves.
  constexpr std::size_t kHalfRow = 8 * 3 - 1;
  data = data.substr(0, data.find_first_of("|>"));
  std::size_t gap = data.find("  ");
  if (gap == kHalfRow && first_word(data).size() == 2) gap = data.find("  ", gap + 2);
  return bytes_in(data.substr(0, gap));
}

// "00000010: 00ff ffff  ....", "0000020 00 ff ff  |....|", "0x30 | 01 01" and the like.
std::optional<HexLine> line_with_offset(std::string_view line) {
  std::string_view offset = first_word(line);
  std::string_view data = trim(line.substr(offset.size()));
  const bool has_wide_gap =
      line.size() - offset.size() - data.size() > 1 || line.substr(offset.size()).starts_with('\t');
  const bool has_bar = data.starts_with('|');
  const bool has_colon = offset.ends_with(':');
  if (has_bar) data = trim(data.substr(1));
  if (has_colon) offset.remove_suffix(1);
  if (offset.ends_with('h') && offset.size() > 3) offset.remove_suffix(1);
  take_hex_prefix(offset);
  if (!digits_value(offset, 16)) return std::nullopt;

  auto row = row_bytes(data);
  if (!row) return std::nullopt;
  const std::size_t group = first_word(data).size();
  // A grid may number its rows 0 to F in place of offsets.
  if (first_word(line).size() == 1 && group == 2 && row->bytes.size() == 16) return row;
  const bool is_longer = offset.size() > std::max<std::size_t>(group, 2) && offset.size() <= 8 && group > 0;
  const bool heads_grid_row = has_wide_gap && group == 2 && row->bytes.size() == 16 && offset.ends_with('0');
  if (!has_colon && !has_bar && !is_longer && !heads_grid_row) return std::nullopt;
  row->offset = offset;
  if (has_colon || group != 4) return row;
  // Without options, hexdump and od show little-endian words.
  for (std::size_t at = 0; at + 1 < row->bytes.size(); at += 2) std::swap(row->bytes[at], row->bytes[at + 1]);
  for (std::size_t& at : row->masked) at = std::min(at ^ 1, row->bytes.size() - 1);
  return row;
}

std::string without_comments(std::string_view line) {
  std::string code;
  for (std::size_t open = 0; (open = line.find("/*")) != kNowhere;) {
    code.append(line.substr(0, open)) += ' ';
    const std::size_t close = line.find("*/", open + 2);
    line.remove_prefix(close == kNowhere ? line.size() : close + 2);
  }
  code += line;
  return code.substr(0, std::min(code.find('#'), code.find("//")));
}

std::optional<HexLine> read_hex_line(std::string_view line) {
  // "[ 21.337] (II) intel(0): "
  if (const std::size_t driver = line.find("): "); driver != kNowhere && line.find("(II) ") < driver) {
    line = trim(line.substr(driver + 2));
  }
  // "[ 4.100212] [00] BAD  ", as the kernel shows an EDID that it rejects
  if (const std::size_t close = line.find(']'); line.starts_with('[') && line.find('.') < close && close != kNowhere) {
    line = trim(line.substr(close + 1));
  }
  for (const std::string_view verdict : {"] BAD ", "] GOOD "}) {
    if (line.starts_with('[') && line.find(verdict) == 3) line = trim(line.substr(3 + verdict.size()));
  }
  if (auto dumped = line_with_offset(line)) return dumped;
  const std::string code = without_comments(line);
  if (auto bare = bytes_in(code)) return bare;
  if (auto row = row_before_characters(line)) return row;
  // "EDID: ", "u8 edid[] = ", "\"EDID\"=hex:"
  const std::size_t label_end = code.find_last_of(":=");
  if (label_end == kNowhere) return std::nullopt;
  auto labelled = bytes_in(std::string_view(code).substr(label_end + 1));
  if (labelled) labelled->has_label = true;
  return labelled;
}

struct RunBuilder {
  HexDump dump = {};
  HexRun run = {};
  Bytes previous = {};  // the last line's bytes
  int offset_base = 0;  // 8, 10 or 16 once the offsets have shown which; 0 before
  bool repeats = false;

  void end_run() {
    if (run.bytes.size() >= kShortestRun) {
      dump.runs.push_back(std::move(run));
    } else if (!run.bytes.empty()) {
      dump.has_other_text = true;
    }
    run = {};
    offset_base = 0;
    repeats = false;
  }

  // Whether `offset` is where the run has got to, after filling in what a "*" line stands for.
  bool reach(std::string_view offset) {
    for (const int base : {8, 16, 10}) {
      if (offset_base == 0 && digits_value(offset, base) == run.bytes.size()) offset_base = base;
    }
    if (offset_base == 0) offset_base = 16;
    const std::size_t wanted = digits_value(offset, offset_base).value_or(0);
    if (repeats && wanted <= run.bytes.size() + kLongestRepeat) {
      while (run.bytes.size() < wanted) run.bytes.insert(run.bytes.end(), previous.begin(), previous.end());
    }
    repeats = false;
    return wanted == run.bytes.size();
  }

  [[nodiscard]] bool is_inside_edid() const {
    return right_header_bytes(run.bytes) >= 7 && run.bytes.size() % edid_layout::kBlockSize != 0;
  }

  // Elsewhere a row of stars is only a rule.
  [[nodiscard]] bool takes(const HexLine& line) const {
    return line.masked.empty() || is_inside_edid() || is_edid(line.bytes);
  }

  void add(const HexLine& line, int number) {
    const bool is_out_of_place = !line.offset.empty() && !run.bytes.empty() && !reach(line.offset);
    // Older releases of edid-decode give each field of an EDID a label.
    const bool starts_other_field = line.has_label && !is_inside_edid();
    const bool starts_edid = line.offset.empty() && is_edid(line.bytes);
    if (starts_other_field || is_out_of_place || starts_edid) end_run();
    if (line.bytes.empty()) return;
    if (run.bytes.empty()) run.first_line = number;
    run.last_line = number;
    for (const std::size_t at : line.masked) run.masked.push_back(run.bytes.size() + at);
    run.bytes.insert(run.bytes.end(), line.bytes.begin(), line.bytes.end());
    previous = line.bytes;
  }
};

}  // namespace

HexDump read_hex_dump(std::string_view text) {
  RunBuilder builder;
  int number = 0;
  for (const std::string_view untrimmed : split(text, '\n')) {
    const std::string_view line = trim(untrimmed);
    ++number;
    if (line == "*") {
      builder.repeats = true;
    } else if (builder.offset_base != 0 && digits_value(line, 16)) {
      builder.add({{}, line}, number);  // the last line of a dump is its length
    } else if (const auto hex = read_hex_line(line); hex && builder.takes(*hex)) {
      builder.add(*hex, number);
    } else {
      builder.end_run();
      builder.dump.has_other_text = true;
    }
  }
  builder.end_run();
  return builder.dump;
}

}  // namespace dtdgen
