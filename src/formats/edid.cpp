// An EDID, binary or in a text. src/edid decodes and encodes it.
#include <fmt/core.h>

#include "edid/edid_writer.hpp"
#include "formats/format.hpp"
#include "formats/import.hpp"
#include "formats/scan/edid_search.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

void note_left_behind(const Edid& edid, Candidate& candidate) {
  std::vector<std::string> rest = edid.other_content;
  if (edid.timings.size() > 1)
    rest.insert(rest.begin(), counted(std::ssize(edid.timings) - 1, "other detailed timing"));
  if (rest.empty()) return;
  candidate.findings.note("edid-left-behind", candidate.place(),
                          "the panel file, and so an EDID exported from it, lacks this EDID's " + join(rest, ", "),
                          "'dtdgen export --to edid --base FILE' edits this EDID, and keeps them");
}

void set_edid_size(const Edid& edid, const EdidTiming& entry, Candidate& candidate) {
  const SizeMm size = size_of(edid, entry);
  if (size == entry.size) return;
  set_size(candidate, size.width, size.height);
  candidate.findings.warning(
      "edid-two-sizes", candidate.place(),
      fmt::format("{} gives the size as {}x{} mm, but the EDID's display size is {}x{} mm; the display size was taken",
                  entry.origin, entry.size.width, entry.size.height, size.width, size.height),
      "measure the picture, and correct size_mm if it differs");
}

std::string write_edid_as(EdidWrapper* wrap, const Panel& panel, Findings& findings) {
  const Bytes edid = encode_edid(panel.sheet, panel.native, findings);
  return edid.empty() ? std::string() : wrap(edid, edid);
}

void add_edids(const std::vector<FoundEdid>& edids, Input& input) {
  input.has_edid = !edids.empty();
  const std::size_t before = input.candidates.size();
  for (const FoundEdid& found : edids) {
    const Edid& edid = found.edid;
    for (std::size_t i = 0; i < edid.timings.size(); ++i) {
      const EdidTiming& entry = edid.timings[i];
      input.add(label_of(found, entry), found.at, [&](Candidate& candidate) {
        if (edid.preferred == i) candidate.mark = "preferred";
        candidate.output = found.output;
        candidate.findings = found.findings;
        set_name(candidate, title_of(edid));
        candidate.sheet.edid = edid.identity;
        set_edid_timing(candidate, entry);
        set_edid_size(edid, entry, candidate);
        candidate.sheet.interface = edid.interface;
        if (edid.colour_depth)
          candidate.sheet.settings[Setting::colour_depth] = figure_of({*edid.colour_depth, found.at});
        note_left_behind(edid, candidate);
      });
    }
  }
  if (edids.empty() || input.candidates.size() > before) return;
  input.add("the EDID", edids.front().at, [&](Candidate& candidate) {
    candidate.findings = edids.front().findings;
    refuse("edid-no-timing", candidate.place(), "the EDID has no detailed timing; at most it names standard modes",
           "'edid-decode -X -L' prints those as modelines, which can be imported");
  });
}

}  // namespace

std::string write_edid(const Panel& panel, Findings& findings) {
  return write_edid_as(edid_as_binary, panel, findings);
}

std::string write_edid_hex(const Panel& panel, Findings& findings) {
  return write_edid_as(edid_as_hex, panel, findings);
}

std::string write_inf(const Panel& panel, Findings& findings) {
  if (!panel.sheet.edid.manufacturer_id || !panel.sheet.edid.product_code) {
    findings.note("inf-hardware-id", panel.sheet.place({}),
                  "Windows matches an .inf to a display by its manufacturer_id and product_code, and the panel file "
                  "does not state both",
                  "state them under 'edid', or give the display's own EDID with --base");
  }
  return write_edid_as(edid_as_inf, panel, findings);
}

void read_edid(Input& input) {
  add_edids(edids_in_text(input.text, input.file, input.damage), input);
}

void read_binary_edid(ByteView bytes, Input& input) {
  if (is_edid(bytes)) add_edids(edids_in(bytes, input.file), input);
}

}  // namespace dtdgen
