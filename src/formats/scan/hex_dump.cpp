#include "formats/scan/hex_dump.hpp"

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>

#include "edid/edid.hpp"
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
std::optional<Bytes> bytes_in(std::string_view text) {
  Bytes bytes;
  for (std::size_t start = 0; (start = text.find_first_not_of(kHexSeparators)) != kNowhere;) {
    std::string_view word = text.substr(start, text.find_first_of(kHexSeparators, start) - start);
    text.remove_prefix(start + word.size());
    const bool is_literal = take_hex_prefix(word);
    if (word == "x" || (word.size() == 3 && word[0] == 'x')) word.remove_prefix(1);  // "\x00"
    if (word.empty() || (word.size() % 2 != 0 && !(is_literal && word.size() == 1))) return std::nullopt;
    for (std::size_t at = 0; at < word.size(); at += 2) {
      const auto byte = digits_value(word.substr(at, 2), 16);
      if (!byte) return std::nullopt;
      bytes.push_back(static_cast<std::uint8_t>(*byte));
    }
  }
  return bytes;
}

// "00000010: 00ff ffff  ....", "0000020 00 ff ff  |....|" and the like.
std::optional<HexLine> line_with_offset(std::string_view line) {
  std::string_view offset = line.substr(0, line.find_first_of(" \t"));
  std::string_view data = trim(line.substr(offset.size()));
  const bool has_colon = offset.ends_with(':');
  if (has_colon) offset.remove_suffix(1);
  take_hex_prefix(offset);
  const std::size_t group = data.substr(0, data.find_first_of(" \t")).size();
  const bool stands_out = offset.size() > std::max<std::size_t>(group, 3) && offset.size() <= 8 && group > 0;
  if (!digits_value(offset, 16) || !(has_colon || stands_out)) return std::nullopt;

  // The column of characters follows a bar or a wide gap. A gap after eight single bytes only parts the halves.
  constexpr std::size_t kHalfRow = 8 * 3 - 1;
  data = data.substr(0, data.find_first_of("|>"));
  std::size_t gap = data.find("  ");
  if (gap == kHalfRow && group == 2) gap = data.find("  ", gap + 2);
  auto bytes = bytes_in(data.substr(0, gap));
  if (!bytes) return std::nullopt;
  // Without options, hexdump and od show little-endian words.
  for (std::size_t at = 0; !has_colon && group == 4 && at + 1 < bytes->size(); at += 2) {
    std::swap((*bytes)[at], (*bytes)[at + 1]);
  }
  return HexLine{*bytes, offset};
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
  if (auto dumped = line_with_offset(line)) return dumped;
  const std::string code = without_comments(line);
  if (const auto bytes = bytes_in(code)) return HexLine{*bytes};
  // "EDID: ", "u8 edid[] = ", "\"EDID\"=hex:"
  const std::size_t label_end = code.find_last_of(":=");
  if (label_end == kNowhere) return std::nullopt;
  const auto bytes = bytes_in(std::string_view(code).substr(label_end + 1));
  if (!bytes) return std::nullopt;
  return HexLine{.bytes = *bytes, .has_label = true};
}

struct RunBuilder {
  HexDump dump = {};
  HexRun run = {};
  Bytes previous = {};  // the last line's bytes
  int offset_base = 0;  // 8 or 16 once the offsets have shown which; 0 before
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
    if (offset_base == 0) offset_base = digits_value(offset, 8) == run.bytes.size() ? 8 : 16;
    const std::size_t wanted = digits_value(offset, offset_base).value_or(0);
    if (repeats && wanted <= run.bytes.size() + kLongestRepeat) {
      while (run.bytes.size() < wanted) run.bytes.insert(run.bytes.end(), previous.begin(), previous.end());
    }
    repeats = false;
    return wanted == run.bytes.size();
  }

  void add(const HexLine& line, int number) {
    const bool is_out_of_place = !line.offset.empty() && !run.bytes.empty() && !reach(line.offset);
    if (line.has_label || is_out_of_place || (line.offset.empty() && is_edid(line.bytes))) end_run();
    if (line.bytes.empty()) return;
    if (run.bytes.empty()) run.first_line = number;
    run.last_line = number;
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
    } else if (const auto hex = read_hex_line(line)) {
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
