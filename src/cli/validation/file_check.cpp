#include "cli/validation/file_check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "edid/dtd.hpp"
#include "panel/reader.hpp"
#include "support/decode.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

void note_idle_waivers(const std::vector<Waiver>& waivers, CheckedFile& file) {
  for (const Waiver& waiver : waivers) {
    const std::vector<Finding>& items = file.findings.items;
    const auto found =
        std::find_if(items.begin(), items.end(), [&](const Finding& each) { return each.code == waiver.code; });
    if (found != items.end() && found->severity != Severity::error) continue;
    file.findings.note(
        "idle-waiver", {file.path, waiver.at},
        fmt::format(fmt::runtime(found == items.end() ? "{} is waived, but validate has no such warning here"
                                                      : "{} is an error, and only warnings can be waived"),
                    quote(waiver.code)));
  }
}

void check_panel(const std::string& path, const PanelRequest& request, CheckedFile& file) {
  file.text = decode_text(read_file(path, kPanelFileLimit), file.path, file.findings);
  Datasheet sheet = read_datasheet(file.text, file.path, file.findings);
  file.name = sheet.name;
  file.name_at = sheet.name_at;
  const std::vector<Waiver> waivers = sheet.waivers;
  if (const auto panel = work_out(std::move(sheet), request, file.findings)) {
    check_dtd(panel->sheet, panel->native, Severity::warning, file.findings);
  }
  apply_waivers(waivers, file.findings);
  note_idle_waivers(waivers, file);
}

}  // namespace

CheckedFile check_file(const std::string& path, const PanelRequest& request) {
  CheckedFile file{.path = display_name(path)};
  try {
    check_panel(path, request, file);
  } catch (const Failure& failure) {
    file.findings.items.push_back(failure.finding);
    file.is_unreadable = failure.kind == Failure::Kind::unusable;
  } catch (const std::exception& error) {
    file.findings.error("internal-error", {file.path}, error.what());
  }
  file.findings.sort_by_position();
  return file;
}

void NameRegister::enter(CheckedFile& file) {
  if (file.name.empty()) return;
  const auto [first, is_new] = first_file_.try_emplace(to_lower(file.name), file.path);
  if (is_new) return;
  file.findings.error("duplicate-name", {file.path, file.name_at},
                      fmt::format("the name {} is already that of {}", quote(file.name), first->second),
                      "add what tells the two apart, such as the revision or the refresh");
  file.findings.sort_by_position();
}

}  // namespace dtdgen
