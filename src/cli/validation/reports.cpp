#include "cli/validation/reports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cli/reports/finding_text.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::string no_head(const Tally& /*tally*/) {
  return {};
}

std::string text_entry(const CheckedFile& file, const Tally& before) {
  constexpr std::size_t kLongestLine = 4096;  // a longer one was not written by hand, and is not shown
  if (file.findings.items.empty()) return {};
  const std::vector<std::string_view> lines = split(file.text, '\n');
  std::string text;
  for (const Finding& finding : file.findings.items) {
    if (!finding.waiver.empty()) continue;
    const auto index = static_cast<std::size_t>(finding.place.at.line - 1);
    text += text_of(finding, before.has_colour,
                    index < lines.size() && lines[index].size() <= kLongestLine ? lines[index] : "");
  }
  return text;
}

std::string summary_line(const Tally& tally) {
  return fmt::format("{} checked: {}, {}, {}{}{}\n", counted(tally.panels, "panel"), counted(tally.errors, "error"),
                     counted(tally.warnings, "warning"), counted(tally.notes, "note"),
                     tally.waived > 0 ? fmt::format(", {} waived", tally.waived) : "",
                     tally.errors == 0 && tally.failed > 0 ? "; failed because of --strict" : "");
}

// GitHub's workflow commands (actions/toolkit, packages/core/src/command.ts).
std::string github_data(std::string_view text) {
  return replace_all(replace_all(replace_all(text, "%", "%25"), "\r", "%0D"), "\n", "%0A");
}

std::string github_property(std::string_view text) {
  return replace_all(replace_all(github_data(text), ":", "%3A"), ",", "%2C");
}

std::string github_entry(const CheckedFile& file, const Tally& /*before*/) {
  std::string path = with_slashes(file.path);
  if (path.starts_with("./")) path.erase(0, 2);
  std::string text;
  for (const Finding& finding : file.findings.items) {
    if (!finding.waiver.empty()) continue;
    const Position at = finding.place.at;
    text += fmt::format(
        "::{} file={}{},title={}::{}\n", finding.severity == Severity::note ? "notice" : name_of(finding.severity),
        github_property(path), at.line > 0 ? fmt::format(",line={},col={}", at.line, at.column) : "", finding.code,
        github_data(printable(finding.message) + (finding.help.empty() ? "" : "\n" + finding.help)));
  }
  return text;
}

std::string junit_head(const Tally& tally) {
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites tests=\"{0}\" failures=\"{1}\" errors=\"0\">\n"
      "<testsuite name=\"dtdgen validate\" tests=\"{0}\" failures=\"{1}\" errors=\"0\" skipped=\"0\">\n",
      tally.entries, tally.failed);
}

// One test case a file. Readers show only a case's first <failure>, so it lists all that fail it.
std::string junit_entry(const CheckedFile& file, const Tally& before) {
  std::string failing;
  std::string others;
  std::string attributes;
  for (const Finding& finding : file.findings.items) {
    if (before.fails(finding) && attributes.empty()) {
      attributes = fmt::format(R"(type="{}" message="{}")", finding.code, xml_escaped(finding.message));
    }
    const std::string lines = text_of(finding, false);
    for (const std::string_view line : split(trim(lines), '\n'))
      (before.fails(finding) ? failing : others) += xml_escaped(line) + "\n";
  }
  std::string text = fmt::format(R"(<testcase classname="panels" name="{0}" file="{0}">)", xml_escaped(file.path));
  if (!failing.empty()) text += fmt::format("<failure {}>{}</failure>", attributes, failing);
  if (!others.empty()) text += fmt::format("<system-out>{}</system-out>", others);
  return text + "</testcase>\n";
}

std::string junit_tail(const Tally& /*tally*/) {
  return "</testsuite>\n</testsuites>\n";
}

constexpr std::array<ReportForm, 5> kReportForms = {{
    {"text", no_head, text_entry, summary_line},
    {"json", json_head, json_entry, json_tail},
    {"github", no_head, github_entry, summary_line},
    {"junit", junit_head, junit_entry, junit_tail, true},
    {"sarif", sarif_head, sarif_entry, sarif_tail},
}};

}  // namespace

void Tally::add(const CheckedFile& file) {
  const std::vector<Finding>& items = file.findings.items;
  ++entries;
  if (std::any_of(items.begin(), items.end(), [&](const Finding& finding) { return fails(finding); })) ++failed;
  for (const Finding& finding : items) {
    if (finding.severity == Severity::error) {
      ++errors;
    } else if (finding.severity == Severity::warning) {
      ++warnings;
    } else if (finding.waiver.empty()) {
      ++notes;
    } else {
      ++waived;
    }
  }
}

std::span<const ReportForm> report_forms() {
  return kReportForms;
}

}  // namespace dtdgen
