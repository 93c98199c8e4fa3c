// The JSON and SARIF forms of reports.hpp. Each finding is one line of an array whose brackets are written apart.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/reports/json.hpp"
#include "cli/validation/reports.hpp"
#include "support/paths.hpp"
#include "support/system.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::string array_lines(const CheckedFile& file, const Tally& before, Json (*json)(const Finding&)) {
  std::string text;
  for (const Finding& finding : file.findings.items) {
    text += (before.findings() == 0 && text.empty() ? "\n" : ",\n") + json_text(json(finding), -1);
  }
  return text;
}

// RFC 8089, appendix E: file:///home/a, file:///C:/a, and for a share file://server/a. Returns the URI's start, and
// takes what that stands for off `path`. A relative path stays a relative reference, as code scanning wants it.
std::string take_uri_start(std::string& path) {
  const std::size_t drive = os::drive_length(path);
  if (path.starts_with('/')) return drive > 0 ? "file:" : "file://";
  std::string start = drive > 0 ? "file:///" + path.substr(0, drive) : "";
  path.erase(0, path.starts_with("./") ? 2 : drive);
  return start;
}

// RFC 3986, section 2.3.
std::string uri_of(std::string_view file) {
  std::string path = with_slashes(file);
  std::string uri = take_uri_start(path);
  for (const char c : path) {
    const bool is_plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                          std::string_view("-._~/").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return uri;
}

// SARIF 2.1.0, sections 3.11.5 and 3.11.6: braces mark placeholders, and "[text](target)" a link.
std::string sarif_text(std::string_view text) {
  return replace_all(replace_all(replace_all(text, "{", "{{"), "}", "}}"), "](", "\\](");
}

// Section 3.27.
Json sarif_result(const Finding& finding) {
  Json location = {{"artifactLocation", {{"uri", uri_of(finding.place.file)}}}};
  if (finding.place.at.line > 0)
    location["region"] = {{"startLine", finding.place.at.line}, {"startColumn", finding.place.at.column}};
  Json result = {
      {"ruleId", finding.code},
      {"level", finding.waiver.empty() ? name_of(finding.severity) : "warning"},
      {"message", {{"text", sarif_text(finding.message + (finding.help.empty() ? "" : ". Help: " + finding.help))}}},
      {"locations", Json::array({{{"physicalLocation", location}}})},
      {"suppressions", Json::array()}};  // 3.27.23: on every result, if on any
  if (!finding.waiver.empty())
    result["suppressions"].push_back({{"kind", "inSource"}, {"justification", finding.waiver}});
  return result;
}

}  // namespace

std::string json_head(const Tally& /*tally*/) {
  return fmt::format(R"({{"schema":{},"findings":[)", kJsonSchema);
}

std::string json_entry(const CheckedFile& file, const Tally& before) {
  return array_lines(file, before, json_of);
}

std::string json_tail(const Tally& tally) {
  const Json summary = {{"panels", tally.panels},     {"failed", tally.failed}, {"errors", tally.errors},
                        {"warnings", tally.warnings}, {"notes", tally.notes},   {"waived", tally.waived}};
  return fmt::format("\n],\"summary\":{}}}\n", json_text(summary, -1));
}

std::string sarif_head(const Tally& /*tally*/) {
  return fmt::format(
      R"({{"$schema":"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",)"
      R"("version":"2.1.0","runs":[{{"tool":{{"driver":{{"name":"dtdgen","version":"{}"}}}},)"
      R"("columnKind":"unicodeCodePoints","results":[)",
      version());
}

std::string sarif_entry(const CheckedFile& file, const Tally& before) {
  return array_lines(file, before, sarif_result);
}

std::string sarif_tail(const Tally& /*tally*/) {
  return "\n]}]}\n";
}

}  // namespace dtdgen
