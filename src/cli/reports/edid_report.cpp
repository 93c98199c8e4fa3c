#include "cli/reports/edid_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/reports/timing_text.hpp"
#include "formats/scan/edid_search.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::string edid_size_text(SizeMm size) {
  return size == SizeMm{} ? "" : fmt::format("{}x{} mm", size.width, size.height);
}

std::string edid_timing_text(const EdidTiming& entry, std::size_t slot, bool is_preferred) {
  std::string heading = fmt::format("\nSlot {}: {}", slot, entry.origin);
  if (is_preferred) heading += ", preferred";
  if (entry.size != SizeMm{}) heading += ", " + edid_size_text(entry.size);
  if (entry.is_interlaced) heading += ", interlaced";
  if (entry.is_stereo) heading += ", stereo";
  if (entry.has_composite_sync) heading += ", composite sync";
  if (entry.has_borders()) {
    heading += fmt::format(", borders of {} and {}", counted(entry.horizontal_border, "pixel"),
                           counted(entry.vertical_border, "line"));
  }
  return heading + "\n" + text_of(entry.timing);
}

// `first_slot` continues the count of the EDIDs before, as `import --slot` does.
std::string edid_text(const FoundEdid& found, std::size_t first_slot) {
  const Edid& edid = found.edid;
  const EdidIdentity& identity = edid.identity;
  std::string text =
      fmt::format("EDID {}.{}, {} input\n", edid.version, edid.revision, edid.is_digital ? "digital" : "analog");
  const auto row = [&](std::string_view label, std::string_view value) {
    if (!value.empty()) text += fmt::format("  {:<10}  {}\n", label, printable(value));
  };
  row("output", found.output);
  row("name", edid.name);
  row("text", join(edid.texts, ", "));
  row("product",
      fmt::format("{} {:#06x}", identity.manufacturer_id.value_or("???"), identity.product_code.value_or(0)));
  if (identity.serial_number) row("serial", std::to_string(*identity.serial_number));
  row("made",
      fmt::format("{}{}", identity.year.value_or(0), identity.week ? fmt::format(", week {}", *identity.week) : ""));
  row("size", edid_size_text(edid.size));
  row("interface", edid.interface ? name_of(*edid.interface) : "");
  if (edid.colour_depth) row("depth", fmt::format("{} bits a pixel", *edid.colour_depth));
  row("extensions", join(edid.extensions, ", "));
  if (edid.timings.empty()) row("timings", "no detailed timing");
  for (std::size_t i = 0; i < edid.timings.size(); ++i) {
    text += edid_timing_text(edid.timings[i], first_slot + i, edid.preferred == i);
  }
  return text;
}

template <typename Value>
Json value_or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

Json edid_size_json(SizeMm size) {
  return size == SizeMm{} ? Json() : Json{{"width", size.width}, {"height", size.height}};
}

Json edid_json(const FoundEdid& found, std::size_t first_slot) {
  const Edid& edid = found.edid;
  Json timings = Json::array();
  for (std::size_t i = 0; i < edid.timings.size(); ++i) {
    const EdidTiming& entry = edid.timings[i];
    timings.push_back({{"slot", first_slot + i},
                       {"origin", entry.origin},
                       {"preferred", edid.preferred == i},
                       {"interlaced", entry.is_interlaced},
                       {"stereo", entry.is_stereo},
                       {"composite_sync", entry.has_composite_sync},
                       {"horizontal_border", entry.horizontal_border},
                       {"vertical_border", entry.vertical_border},
                       {"size_mm", edid_size_json(entry.size)},
                       {"timing", json_of(entry.timing)}});
  }
  return {{"version", fmt::format("{}.{}", edid.version, edid.revision)},
          {"output", found.output.empty() ? Json() : Json(found.output)},
          {"name", edid.name.empty() ? Json() : Json(edid.name)},
          {"texts", edid.texts},
          {"manufacturer_id", value_or_null(edid.identity.manufacturer_id)},
          {"product_code", value_or_null(edid.identity.product_code)},
          {"serial_number", value_or_null(edid.identity.serial_number)},
          {"week", value_or_null(edid.identity.week)},
          {"year", value_or_null(edid.identity.year)},
          {"digital", edid.is_digital},
          {"interface", edid.interface ? Json(name_of(*edid.interface)) : Json()},
          {"colour_depth", value_or_null(edid.colour_depth)},
          {"size_mm", edid_size_json(edid.size)},
          {"extensions", edid.extensions},
          {"timings", timings}};
}

}  // namespace

std::optional<EdidReport> report_edid(ByteView bytes, const std::string& file, Json& json, Findings& findings) {
  const std::vector<FoundEdid> edids = edids_in(bytes, file);
  if (edids.empty()) return std::nullopt;
  EdidReport report;
  std::size_t slot = 0;
  json["edids"] = Json::array();
  for (const FoundEdid& found : edids) {
    report.text += (report.text.empty() ? "" : "\n") + edid_text(found, slot);
    json["edids"].push_back(edid_json(found, slot));
    findings.items.insert(findings.items.end(), found.findings.items.begin(), found.findings.items.end());
    slot += found.edid.timings.size();
  }
  const Edid& edid = edids.front().edid;
  if (edids.size() > 1) {
    report.why_no_preferred = fmt::format("the file holds {} EDIDs, each with its own preferred timing", edids.size());
  } else if (!edid.preferred) {
    report.why_no_preferred = "the EDID has no detailed timing";
  } else if (const EdidTiming& entry = edid.timings.at(*edid.preferred); entry.is_interlaced || entry.has_borders()) {
    report.why_no_preferred = fmt::format("the EDID's preferred timing {}, which a panel file cannot express",
                                          entry.is_interlaced ? "is interlaced" : "has borders");
  } else {
    report.preferred = entry.timing;
    report.colour_depth = edid.colour_depth;
  }
  return report;
}

}  // namespace dtdgen
