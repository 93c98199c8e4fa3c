// The forms of validate's report. Each is written file by file, so that memory does not grow with the findings.
// A form is three small functions and one row of the table in reports.cpp.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/validation/file_check.hpp"

namespace dtdgen {

// The run so far.
struct Tally {
  bool is_strict = false;
  bool has_colour = false;
  int panels = 0;
  int entries = 0;  // panels, and folders that have a finding
  int failed = 0;   // of the entries
  int errors = 0;
  int warnings = 0;
  int notes = 0;
  int waived = 0;

  [[nodiscard]] int findings() const { return errors + warnings + notes + waived; }
  [[nodiscard]] bool fails(const Finding& finding) const {
    return finding.severity == Severity::error || (is_strict && finding.severity == Severity::warning);
  }
  void add(const CheckedFile& file);
};

struct ReportForm {
  std::string_view name;
  std::string (*head)(const Tally&);
  std::string (*entry)(const CheckedFile&, const Tally& before);
  std::string (*tail)(const Tally&);
  bool head_needs_totals = false;  // the entries are then held back until the end
};

std::span<const ReportForm> report_forms();

// The two forms that are JSON.
std::string json_head(const Tally& tally);
std::string json_entry(const CheckedFile& file, const Tally& before);
std::string json_tail(const Tally& tally);
std::string sarif_head(const Tally& tally);
std::string sarif_entry(const CheckedFile& file, const Tally& before);
std::string sarif_tail(const Tally& tally);

}  // namespace dtdgen
