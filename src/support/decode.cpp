#include "support/decode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "support/text.hpp"

namespace dtdgen {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  std::string_view name;
  std::size_t width;  // of a code unit, in bytes
  bool is_big_endian;
  std::string_view mark;
  std::string_view zeros;  // which of the first four bytes of an unmarked text that starts in ASCII are zero
};

// The Unicode Standard, section 23.8, and YAML 1.2, section 5.2. UTF-32LE's mark starts with UTF-16LE's.
constexpr std::array<Encoding, 5> kEncodings = {{{"UTF-32", 4, false, "\xff\xfe\0\0"sv, "x000"},
                                                 {"UTF-32", 4, true, "\0\0\xfe\xff"sv, "000x"},
                                                 {"UTF-16", 2, false, "\xff\xfe", "x0x0"},
                                                 {"UTF-16", 2, true, "\xfe\xff", "0x0x"},
                                                 {"UTF-8", 1, false, "\xef\xbb\xbf", "none"}}};

// Bytes 0x80 to 0x9f of Windows-1252 (unicode.org, CP1252.TXT); 0 where it has none. The others are Unicode's own.
constexpr std::array<char32_t, 32> kWindows1252 = {0x20ac, 0,      0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
                                                   0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0,      0x017d, 0,
                                                   0,      0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
                                                   0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0,      0x017e, 0x0178};

// Null where nothing shows the encoding. A mark is removed.
const Encoding* take_encoding(std::string_view& raw) {
  for (const Encoding& encoding : kEncodings) {
    if (!raw.starts_with(encoding.mark)) continue;
    raw.remove_prefix(encoding.mark.size());
    return &encoding;
  }
  std::string zeros;
  for (const char byte : raw.substr(0, 4)) zeros += byte == 0 ? '0' : 'x';
  const auto* found =
      std::find_if(kEncodings.begin(), kEncodings.end(), [&](const Encoding& each) { return each.zeros == zeros; });
  return found == kEncodings.end() ? nullptr : found;
}

// The number of bytes that follow the first in UTF-8.
int continuation_bytes(char32_t code) {
  if (code < 0x80) return 0;
  if (code < 0x800) return 1;
  return code < 0x10000 ? 2 : 3;
}

// A code that is no character gives bytes that is_utf8() rejects.
void append_utf8(std::string& text, char32_t code) {
  const int tail = continuation_bytes(code);
  const char32_t lead = code > 0x10ffff ? 0xff : code >> (6 * tail);
  text += static_cast<char>(tail == 0 ? lead : lead | 0xff80U >> tail);
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3f));
}

// glibc's iconv would load its converters as shared libraries, which a static binary cannot count on.
std::optional<std::string> from_unicode(std::string_view raw, const Encoding& encoding) {
  const std::size_t width = encoding.width;
  if (width <= 1) return is_utf8(raw) ? std::optional(std::string(raw)) : std::nullopt;
  const auto unit_at = [&](std::size_t at) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < width && at + width <= raw.size(); ++i) {
      unit = unit << 8 | static_cast<unsigned char>(raw[at + (encoding.is_big_endian ? i : width - 1 - i)]);
    }
    return unit;
  };
  std::string text;
  for (std::size_t at = 0; at < raw.size(); at += width) {
    char32_t code = unit_at(at);
    if (width == 2 && (code & 0xfc00) == 0xd800 && (unit_at(at + 2) & 0xfc00) == 0xdc00) {
      at += 2;
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit_at(at) & 0x3ff));
    }
    append_utf8(text, code);
  }
  return raw.size() % width == 0 && is_utf8(text) ? std::optional(text) : std::nullopt;
}

std::optional<std::string> from_windows_1252(std::string_view raw) {
  std::string text;
  for (const std::uint8_t byte : as_bytes(raw)) {
    const bool is_special = byte >= 0x80 && byte < 0xa0;
    if (is_special && kWindows1252.at(byte - 0x80U) == 0) return std::nullopt;
    append_utf8(text, is_special ? kWindows1252.at(byte - 0x80U) : byte);
  }
  return text;
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      plain += text[i];
    } else if (i + 1 == text.size() || (text[i + 1] != '\n' && text.substr(i + 1, 2) != "\r\n")) {
      plain += '\n';
    }
  }
  if (plain.ends_with('\x1a')) plain.pop_back();  // DOS's end-of-file mark
  return plain;
}

bool is_control_character(char c) {
  return static_cast<unsigned char>(c) < 0x20 && c != '\n' && c != '\t' && c != '\f';
}

// Those of a terminal: ESC [ 1 ; 31 m
void remove_colour_codes(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t end = text.compare(i, 2, "\x1b[") == 0 ? text.find_first_not_of("0123456789;", i + 2) : i;
    if (end != i && end < text.size() && (text[end] == 'm' || text[end] == 'K')) {
      i = end;
    } else {
      text[kept++] = text[i];
    }
  }
  text.resize(kept);
}

// Binary data has more of them, and stays as it is. Between two digits, a space would make two numbers of one.
void blank_stray_controls(std::string& text) {
  constexpr std::ptrdiff_t kBytesAStray = 50;
  remove_colour_codes(text);
  if (std::count_if(text.begin(), text.end(), is_control_character) * kBytesAStray > std::ssize(text)) return;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\0' && is_control_character(text[i]))
      text[i] = is_digit_at(text, i - 1) && is_digit_at(text, i + 1) ? '?' : ' ';
  }
}

// Western text has its accents one or two at a time. Runs of high bytes are another script, and valid UTF-8 among
// them means that a stray byte spoilt a UTF-8 file.
bool looks_western(std::string_view raw) {
  constexpr std::size_t kLongestRun = 3;
  std::size_t run = 0;
  for (std::size_t i = 0; i < raw.size(); ++i) {
    run = (raw[i] & 0x80) != 0 ? run + 1 : 0;
    if (run > kLongestRun || (run == 2 && is_utf8(raw.substr(i - 1, 2)))) return false;
  }
  return true;
}

}  // namespace

std::string decode_text(ByteView bytes, const std::string& file, Findings& findings, StrayControls strays) {
  std::string_view raw = as_text(bytes);
  const Encoding* encoding = take_encoding(raw);
  const bool guessed = encoding == nullptr && !is_utf8(raw);
  std::optional<std::string> converted;
  if (encoding != nullptr || guessed) {
    converted = guessed ? from_windows_1252(raw) : from_unicode(raw, *encoding);
    if (!converted) {
      refuse("not-text", {file},
             fmt::format("the file is not valid {} text", guessed ? "UTF-8 or Windows-1252" : encoding->name),
             "if it is meant to be text, save it as UTF-8");
    }
    raw = *converted;
  }
  std::string text = with_plain_line_ends(raw);

  if (strays == StrayControls::blank) blank_stray_controls(text);
  const auto control = std::find_if(text.begin(), text.end(), is_control_character);
  if (control != text.end()) {
    const auto line = static_cast<int>(std::count(text.begin(), control, '\n')) + 1;
    refuse("not-text", {file, {line, 1}},
           fmt::format("the file is not text: it holds the control character {:#04x}", static_cast<int>(*control)));
  }
  if (guessed) {
    const bool is_likely = looks_western(as_text(bytes));
    findings.add("text-encoding", is_likely ? Severity::note : Severity::warning, {file},
                 fmt::format("the file is not UTF-8 and was read as Windows-1252{}",
                             is_likely ? "" : ", which probably garbles its text"),
                 "if a name comes out wrong, save the file as UTF-8");
  }
  return text;
}

}  // namespace dtdgen
