#include "formats/edid_base.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/scan/outputs.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// Returns how many there are.
std::size_t list_edid_slots(const std::vector<FoundEdid>& edids, const std::string& file, Findings& findings) {
  std::size_t slot = 0;
  for (const FoundEdid& found : edids) {
    for (const EdidTiming& entry : found.edid.timings) {
      findings.note("timing-listed", {file, found.at},
                    fmt::format("--slot {} is {}: {}", slot++, label_of(found, entry), summary_of(entry.timing)));
    }
  }
  return slot;
}

BaseEdid edid_with_slot(const std::vector<FoundEdid>& edids, const std::string& file, std::size_t slot,
                        Findings& findings) {
  std::size_t first = 0;
  for (const FoundEdid& found : edids) {
    if (slot < first + found.edid.timings.size()) return {found, slot - first};
    first += found.edid.timings.size();
  }
  const std::size_t count = list_edid_slots(edids, file, findings);
  refuse(
      "no-such-timing", {file},
      fmt::format("--slot is {}, but the file's EDID holds {}", slot, counted(static_cast<long long>(count), "timing")),
      count == 0 ? "leave --slot out" : fmt::format("slots count from 0, so the last is {}", count - 1));
}

BaseEdid evident_edid(const std::vector<FoundEdid>& edids, const std::string& file, Findings& findings) {
  const auto is_panel = [](const FoundEdid& found) { return is_built_in(found.output); };
  const auto panel = std::ranges::find_if(edids, is_panel);
  const FoundEdid& chosen = panel != edids.end() ? *panel : edids.front();
  const bool has_rival = std::ranges::any_of(edids, [&](const FoundEdid& other) {
    return is_panel(other) == is_panel(chosen) && other.bytes != chosen.bytes;
  });
  if (has_rival) {
    list_edid_slots(edids, file, findings);
    refuse("several-timings", {file},
           fmt::format("the file holds {} EDIDs, and does not tell which to edit", edids.size()),
           "copy that one into a file of its own, or replace one of these timings with --slot N and no --add");
  }
  if (edids.size() > 1 && is_panel(chosen)) {
    findings.note("timing-chosen", {file, chosen.at},
                  fmt::format("of the file's {} EDIDs, that of the built-in output {} was taken", edids.size(),
                              quote(chosen.output)));
  }
  return {chosen, std::nullopt};
}

}  // namespace

BaseEdid choose_base_edid(ByteView bytes, const std::string& file, std::optional<std::size_t> slot,
                          Findings& findings) {
  const std::vector<FoundEdid> edids = edids_in(bytes, file, &findings);
  if (edids.empty()) {
    refuse("unknown-format", {file}, "no EDID was found in this file",
           "--base takes an EDID's bytes: binary, or in hex or base64 in a text. On Linux they are in "
           "/sys/class/drm/*/edid");
  }
  BaseEdid base = slot ? edid_with_slot(edids, file, *slot, findings) : evident_edid(edids, file, findings);
  for (Finding finding : base.found.findings.items) {
    if (finding.code == "edid-header") finding.help = "it is mended in the output";
    if (finding.code == "edid-checksum")
      finding.help = "it is mended in the output, but any other byte may be wrong too";
    if (finding.code == "edid-masked") finding.help = "the output has zeros in their place";
    if (finding.code == "edid-incomplete") finding.help = "the output lacks them too, so Linux will not load it";
    findings.items.push_back(std::move(finding));
  }
  return base;
}

}  // namespace dtdgen
