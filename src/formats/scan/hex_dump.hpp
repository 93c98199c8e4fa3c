// Bytes that a text shows in hex: plain or spaced digits, a C array, the dumps of xxd, hexdump, od and i2cdump, and
// the EDIDs in the output of xrandr and edid-decode, in the logs of an X server and the kernel, and in a Windows
// registry file.
#pragma once

#include <string_view>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

struct HexRun {
  Bytes bytes;
  int first_line = 0;
  int last_line = 0;
  std::vector<std::size_t> masked = {};  // the offsets of an EDID's bytes that someone hid with *, x or ?; they are 0
};

struct HexDump {
  std::vector<HexRun> runs;     // of at least 8 bytes; other text ends a run, and so does the header of a next EDID
  bool has_other_text = false;  // besides these runs, their labels and comments
};

HexDump read_hex_dump(std::string_view text);

}  // namespace dtdgen
