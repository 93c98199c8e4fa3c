#include "formats/edid_files.hpp"

#include <fmt/core.h>

#include "edid/edid.hpp"
#include "edid/edid_layout.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kBytesInRow = 16;

// The sections that Microsoft's "Using an INF file to override EDIDs" asks for. The date is fixed, so that the same
// EDID always gives the same file.
constexpr std::string_view kInfText = R"inf(; An EDID override for Windows, written by dtdgen.
; Device Manager > Monitors > Update driver > Browse > Let me pick > Have Disk installs it. It is not signed.

[Version]
Signature="$WINDOWS NT$"
Class=Monitor
ClassGuid={{4D36E96E-E325-11CE-BFC1-08002BE10318}}
Provider=%Provider%
DriverVer=01/01/2020,1.0.0.0

[Manufacturer]
%Provider%=Displays,NTx86,NTamd64

[Displays.NTx86]
%Display%=Override,{hardware_id}

[Displays.NTamd64]
%Display%=Override,{hardware_id}

[Override]

[Override.HW]
DelReg=Override.DelReg
AddReg=Override.AddReg

[Override.DelReg]
HKR,EDID_OVERRIDE

[Override.AddReg]
{blocks}
[Strings]
Provider="dtdgen"
Display="{name} (EDID override)"
)inf";

// As in MONITOR\AUO1234.
std::string hardware_id_of(ByteView edid) {
  return fmt::format("MONITOR\\{}{:04X}", manufacturer_letters(edid), read_u16(edid, edid_layout::kProductCode));
}

std::string override_entries(ByteView edid) {
  using edid_layout::kBlockSize;
  std::string text;
  for (std::size_t at = 0; at < edid.size(); at += kBytesInRow) {
    if (at % kBlockSize == 0) text += fmt::format("HKR,EDID_OVERRIDE,\"{}\",0x01,\\\n", at / kBlockSize);
    const bool ends_block = (at + kBytesInRow) % kBlockSize == 0;
    text += fmt::format("  0x{}{}\n", to_hex(slice(edid, at, kBytesInRow), ",0x"), ends_block ? "" : ",\\");
  }
  return text;
}

}  // namespace

std::string edid_as_binary(ByteView edid, ByteView /*of_display*/) {
  return std::string(as_text(edid));
}

std::string edid_as_hex(ByteView edid, ByteView /*of_display*/) {
  std::string text;
  for (std::size_t at = 0; at < edid.size(); at += kBytesInRow)
    text += to_hex(slice(edid, at, kBytesInRow), " ") + "\n";
  return text;
}

std::string edid_as_inf(ByteView edid, ByteView of_display) {
  Findings reported_already;
  const std::string title = title_of(decode_edid(edid, {}, reported_already));
  const std::string name = replace_all(replace_all(title, "\"", "\"\""), "%", "%%");
  const std::string text = fmt::format(kInfText, fmt::arg("hardware_id", hardware_id_of(of_display)),
                                       fmt::arg("blocks", override_entries(edid)), fmt::arg("name", name));
  return replace_all(text, "\n", "\r\n");
}

}  // namespace dtdgen
