// The 18 bytes of a detailed timing descriptor, alone: binary or in hex.
#include "edid/dtd.hpp"

#include <algorithm>

#include "edid/edid.hpp"
#include "formats/format.hpp"
#include "formats/import.hpp"
#include "formats/scan/hex_dump.hpp"

namespace dtdgen {
namespace {

void add_standalone_dtd(ByteView bytes, Position at, Input& input) {
  input.add("the DTD", at, [&](Candidate& candidate) {
    const auto dtd = decode_dtd(bytes);
    if (!dtd) {
      refuse("edid-no-timing", candidate.place(),
             "these 18 bytes start with a clock of 0, which marks a display descriptor or an unused entry");
    }
    set_edid_timing(candidate, edid_timing_of(*dtd, {}));
  });
}

}  // namespace

std::string write_dtd(const Panel& panel, Findings& findings) {
  if (!check_dtd(panel.sheet, panel.native, Severity::error, findings)) return {};
  return to_hex(encode_dtd(panel.native, panel.sheet.size_mm.value_or(SizeMm{})), " ") + "\n";
}

void read_dtd(Input& input) {
  const HexDump dump = read_hex_dump(input.text);
  if (dump.has_other_text) return;
  for (const HexRun& run : dump.runs) {
    if (run.bytes.size() == kDtdSize) add_standalone_dtd(run.bytes, {run.first_line, 1}, input);
  }
}

void read_binary_dtd(ByteView bytes, Input& input) {
  // 18 characters are no DTD: one without borders has two zero bytes, while text in UTF-16 has a zero in each pair.
  constexpr std::size_t kBordersAt = 15;
  if (bytes.size() != kDtdSize || is_edid(bytes)) return;
  const bool has_control =
      std::any_of(bytes.begin(), bytes.end(), [](std::uint8_t byte) { return byte > 0 && byte < '\t'; });
  if (has_control || read_u16(bytes, kBordersAt) == 0) add_standalone_dtd(bytes, {}, input);
}

}  // namespace dtdgen
