#include "formats/scan/edid_search.hpp"

#include <fmt/core.h>

#include "edid/edid_layout.hpp"
#include "formats/scan/hex_dump.hpp"
#include "support/decode.hpp"
#include "support/text.hpp"

namespace dtdgen {

std::string_view xrandr_output_name(std::string_view line) {
  line = trim(line);
  const std::string_view name = line.substr(0, line.find(' '));
  const std::string_view state = line.substr(name.size());
  for (const std::string_view known : {" connected", " disconnected", " unknown connection"}) {
    if (state.starts_with(known)) return name;
  }
  return {};
}

std::vector<FoundEdid> edids_in_text(std::string_view text, const std::string& file) {
  const std::vector<std::string_view> lines = split(text, '\n');
  std::vector<FoundEdid> edids;
  std::string_view output;
  std::size_t line = 0;
  for (const HexRun& run : read_hex_dump(text).runs) {
    if (!is_edid(run.bytes)) continue;
    for (; line < static_cast<std::size_t>(run.first_line); ++line) {
      if (const std::string_view name = xrandr_output_name(lines[line]); !name.empty()) output = name;
    }
    if (run.bytes.size() % edid_layout::kBlockSize != 0) {
      refuse("edid-truncated", {file, {run.last_line, 1}},
             fmt::format("the EDID that starts on line {} ends here after {} bytes; an EDID is whole blocks of {}",
                         run.first_line, run.bytes.size(), edid_layout::kBlockSize),
             "look for a lost line above, or a mistyped digit in the next one");
    }
    FoundEdid found{.output = std::string(output.substr(0, 64)), .at = {run.first_line, 1}};
    found.edid = decode_edid(run.bytes, {file, found.at}, found.findings);
    edids.push_back(std::move(found));
  }
  return edids;
}

std::vector<FoundEdid> edids_in(ByteView bytes, const std::string& file) {
  if (is_edid(bytes)) {
    FoundEdid found;
    found.edid = decode_edid(bytes, {file}, found.findings);
    return {found};
  }
  if (bytes.size() > kImportTextLimit.bytes) return {};
  std::string text;
  try {
    Findings about_encoding;  // hex digits are the same in every code page
    text = decode_text(bytes, file, about_encoding);
  } catch (const Failure&) {
    return {};
  }
  return edids_in_text(text, file);
}

}  // namespace dtdgen
