#include "cli/validation/panel_paths.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "cli/catalogue.hpp"
#include "support/paths.hpp"
#include "support/system.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

bool is_panel_name(std::string_view name) {
  const std::string lower = to_lower(name);
  return lower.ends_with(".yaml") || lower.ends_with(".yml");
}

struct Walk {
  PanelPaths found;
  std::set<std::string> seen;  // by identity
  std::size_t matches = 0;     // panel files met, with those that were met before

  void unreadable(const std::string& path, std::string_view reason) {
    found.failures.emplace_back(
        Failure::Kind::unusable,
        Finding{"file-unreadable", Severity::error, {path}, fmt::format("cannot read: {}", reason)});
  }

  std::vector<std::string> names_in(const std::string& folder) {
    std::vector<std::string> names;
    try {
      names = os::names_in(folder);
    } catch (const os::Error& error) {
      unreadable(folder, error.what());
    }
    std::erase_if(names, [](const std::string& name) { return name.starts_with('.'); });
    std::sort(names.begin(), names.end());
    return names;
  }

  void visit(const std::string& path, bool is_named) {
    const os::Status status = os::status_of(path);
    if (path == "-" || !status.exists()) {
      // Reading it will name the reason.
      if (is_named || is_panel_name(path)) found.files.push_back(path);
      return;
    }
    const bool is_folder = status.kind == os::Kind::folder;
    if (!is_folder && !is_named && !is_panel_name(path)) return;
    if (!seen.insert(status.identity).second) {
      if (!is_folder || is_named) ++matches;
    } else if (is_folder) {
      for (const std::string& name : names_in(path)) visit(path_in(path, name), false);
    } else if (is_named || status.kind == os::Kind::regular) {
      found.files.push_back(path);
    } else {
      unreadable(path, "it is not a regular file");  // to open a pipe would be to wait for ever
    }
  }

  [[nodiscard]] std::size_t progress() const { return matches + found.files.size() + found.failures.size(); }

  // A file, a folder or a name of the catalogue. It has to lead to a panel file.
  void visit_argument(const std::string& path) {
    const std::size_t before = progress();
    try {
      visit(panel_file_of(path), true);
    } catch (const Failure& failure) {
      found.failures.push_back(failure);
    }
    if (progress() != before) return;
    found.failures.emplace_back(
        Failure::Kind::refused,
        Finding{"no-panel-files", Severity::error, {path}, "the folder holds no panel file (*.yaml or *.yml)"});
  }

  void visit_pattern(const std::string& pattern) {
    const std::vector<std::string> paths = paths_matching(pattern);
    if (paths.empty()) unreadable(pattern, "no file matches this pattern");
    for (const std::string& path : paths) visit_argument(path);
  }
};

}  // namespace

PanelPaths find_panel_files(std::span<const std::string> paths) {
  Walk walk;
  for (const std::string& path : paths) {
    if (!os::shell_expands_wildcards() && has_wildcards(path)) {
      walk.visit_pattern(path);
    } else {
      walk.visit_argument(path);
    }
  }
  return std::move(walk.found);
}

}  // namespace dtdgen
