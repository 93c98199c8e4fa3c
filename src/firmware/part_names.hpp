// How findings and reports speak of a firmware and its parts.
#pragma once

#include <string>

#include "firmware/firmware.hpp"

namespace dtdgen {

// "UEFI flash image behind a flash descriptor"
std::string kind_of(const Firmware& firmware);

// "ROM Intel 8086:27a2 CALISTOGA", "VBT CALISTOGA"
std::string name_of(const VideoPart& part);
// The port and the size of its active panel: "DSI 1024x600", "no built-in panel"
std::string panel_of(const VideoPart& part);
// "AMI module 29h, at +0x20 of the LH5 stream at 0x6b654"
std::string place_of(const VideoPart& part);

// "part 0", "parts 0, 1 and 2"
std::string numbers_of(const VideoParts& parts);
// A line for each, for the help of a finding: "--part 0: VBT CHERRYVIEW, DSI 1024x600 (UEFI file ...)"
std::string list_of(const VideoParts& parts);

}  // namespace dtdgen
