#include "formats/scan/embedded_edid.hpp"

#include <algorithm>
#include <array>

#include "edid/blocks.hpp"
#include "edid/edid.hpp"
#include "edid/edid_layout.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// Bytes that were read from the start of a text, and how many characters they took.
struct Decoded {
  Bytes bytes;
  std::size_t length = 0;
};

bool is_whole_edid(const Bytes& bytes) {
  return !bytes.empty() && bytes.size() % edid_layout::kBlockSize == 0 && bytes.size() >= announced_size(bytes);
}

// For hex and base64. The digits may be wrapped or grouped, so white space ends them only after a whole EDID.
Decoded decode_digits(std::string_view text, std::string_view digits, int bits_a_digit) {
  Decoded decoded;
  const std::size_t base = std::size_t{1} << bits_a_digit;
  unsigned pending = 0;
  int pending_bits = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if ((c == ' ' || c == '\t' || c == '\n') && !is_whole_edid(decoded.bytes)) continue;
    const std::size_t digit = digits.find(c);
    if (digit == std::string_view::npos) break;
    pending = (pending << bits_a_digit | static_cast<unsigned>(digit % base)) & 0xffff;
    pending_bits += bits_a_digit;
    if (pending_bits >= 8) {
      pending_bits -= 8;
      decoded.bytes.push_back(static_cast<std::uint8_t>(pending >> pending_bits));
    }
    decoded.length = at + 1;
  }
  return decoded;
}

Decoded decode_hex(std::string_view text) {
  return decode_digits(text, "0123456789abcdef0123456789ABCDEF", 4);
}

Decoded decode_base64(std::string_view text) {
  return decode_digits(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", 6);
}

Decoded decode_decimal(std::string_view text) {
  Decoded decoded;
  for (std::size_t at = 0; is_digit_at(text, at); at = text.find_first_not_of(", \t\n", decoded.length)) {
    const std::size_t end = std::min(text.find_first_not_of("0123456789", at), text.size());
    const auto value = parse_integer(text.substr(at, end - at));
    if (!value || *value > 255) break;
    decoded.bytes.push_back(static_cast<std::uint8_t>(*value));
    decoded.length = end;
  }
  return decoded;
}

struct Encoding {
  std::string_view mark;  // how some of the header's 0xff bytes look in it
  std::size_t before;     // the characters of the first byte, which may be damaged
  Decoded (*decode)(std::string_view);
};

constexpr auto kEncodings = std::to_array<Encoding>({
    {"ffffff", 2, decode_hex},
    {"FFFFFF", 2, decode_hex},
    {"//////", 2, decode_base64},
    {"0,255,255,", 0, decode_decimal},
    {"0, 255, 255,", 0, decode_decimal},
    {"0 255 255 ", 0, decode_decimal},
    {"0\n255\n255\n", 0, decode_decimal},
});

int line_ends_in(std::string_view text) {
  return static_cast<int>(std::ranges::count(text, '\n'));
}

void add_embedded_edids(std::string_view text, const Encoding& encoding, std::vector<HexRun>& runs) {
  constexpr std::size_t kHeaderReach = 64;  // characters that hold the header in every encoding
  // A header with less after it is only a text about EDIDs, or the first row of a dump.
  constexpr std::size_t kShortestEdid = 40;
  int line = 1;
  for (std::size_t mark = 0; (mark = text.find(encoding.mark, encoding.before)) != std::string_view::npos;) {
    line += line_ends_in(text.substr(0, mark - encoding.before));
    text.remove_prefix(mark - encoding.before);
    // Of a long run of 0xff, only the end can be a header.
    const std::size_t run_end = std::min(text.find_first_not_of(encoding.mark.front(), encoding.before), text.size());
    std::size_t length = run_end > kHeaderReach ? run_end - kHeaderReach : 1;
    if (right_header_bytes(encoding.decode(text.substr(0, kHeaderReach)).bytes) >= 7) {
      Decoded decoded = encoding.decode(text);
      length = decoded.length;
      if (decoded.bytes.size() >= kShortestEdid && is_edid(decoded.bytes)) {
        runs.push_back({std::move(decoded.bytes), line, line + line_ends_in(text.substr(0, length))});
      }
    }
    line += line_ends_in(text.substr(0, length));
    text.remove_prefix(length);
  }
}

}  // namespace

std::vector<HexRun> embedded_edids(std::string_view text) {
  std::vector<HexRun> runs;
  for (const Encoding& encoding : kEncodings) add_embedded_edids(text, encoding, runs);
  return runs;
}

}  // namespace dtdgen
