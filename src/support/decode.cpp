#include "support/decode.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "support/text.hpp"

namespace dtdgen {
namespace {

using namespace std::string_view_literals;

struct Mark {
  std::string_view bytes;
  const char* encoding;
};

// The Unicode Standard, section 23.8. UTF-32LE comes first, because its mark starts with UTF-16LE's.
constexpr std::array<Mark, 5> kMarks = {{{"\xff\xfe\0\0"sv, "UTF-32LE"},
                                         {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                         {"\xff\xfe", "UTF-16LE"},
                                         {"\xfe\xff", "UTF-16BE"},
                                         {"\xef\xbb\xbf", "UTF-8"}}};

// Removes a mark. Without one, a text that starts in ASCII shows its width by its zero bytes (YAML 1.2, section 5.2).
const char* take_encoding(std::string_view& raw) {
  for (const Mark& mark : kMarks) {
    if (!raw.starts_with(mark.bytes)) continue;
    raw.remove_prefix(mark.bytes.size());
    return mark.encoding;
  }
  std::string zeros;
  for (const char byte : raw.substr(0, 4)) zeros += byte == 0 ? '0' : 'x';
  if (zeros == "x000") return "UTF-32LE";
  if (zeros == "000x") return "UTF-32BE";
  if (zeros == "x0x0") return "UTF-16LE";
  if (zeros == "0x0x") return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> to_utf8(std::string_view raw, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string input(raw);
  std::string output(raw.size() * 3, '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t from_left = input.size();
  std::size_t to_left = output.size();
  iconv(converter, &from, &from_left, &to, &to_left);
  iconv_close(converter);
  output.resize(output.size() - to_left);
  if (from_left != 0 || !is_utf8(output)) return std::nullopt;
  return output;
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

std::string decode_text(ByteView bytes, const std::string& file, Findings& findings) {
  std::string_view raw = as_text(bytes);
  const char* encoding = take_encoding(raw);
  const bool guessed = encoding == nullptr && !is_utf8(raw);
  std::optional<std::string> converted;
  if (encoding != nullptr || guessed) {
    converted = to_utf8(raw, guessed ? "CP1252" : encoding);
    if (!converted) {
      refuse("not-text", {file},
             fmt::format("the file is not valid {} text", guessed ? "UTF-8 or Windows-1252" : encoding),
             "if it is meant to be text, save it as UTF-8");
    }
    raw = *converted;
  }
  std::string text = with_plain_line_ends(raw);

  const auto control = std::find_if(text.begin(), text.end(), [](char c) {
    return static_cast<unsigned char>(c) < 0x20 && c != '\n' && c != '\t' && c != '\f';
  });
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
