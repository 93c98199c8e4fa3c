// Bytes that a text shows in hex: plain or spaced digits, a C array, the dumps of xxd, hexdump, od and i2cdump, and
// the EDIDs in the output of xrandr and edid-decode, in an X server's log and in a Windows registry file.
#pragma once

#include <string_view>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

struct HexRun {
  Bytes bytes;
  int first_line = 0;
  int last_line = 0;
};

struct HexDump {
  std::vector<HexRun> runs;     // of at least 8 bytes; other text ends a run, and so does the header of a next EDID
  bool has_other_text = false;  // besides these runs, their labels and comments
};

HexDump read_hex_dump(std::string_view text);

}  // namespace dtdgen
