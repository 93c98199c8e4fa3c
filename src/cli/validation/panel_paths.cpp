#include "cli/validation/panel_paths.hpp"

#include <dirent.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <set>

#include "cli/catalogue.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

bool is_panel_name(std::string_view name) {
  const std::string lower = to_lower(name);
  return lower.ends_with(".yaml") || lower.ends_with(".yml");
}

struct Walk {
  PanelPaths found;
  std::set<std::pair<dev_t, ino_t>> seen;
  std::size_t matches = 0;  // panel files met, with those that were met before

  void unreadable(const std::string& path, std::string_view reason) {
    found.failures.emplace_back(
        Failure::Kind::unusable,
        Finding{"file-unreadable", Severity::error, {path}, fmt::format("cannot read: {}", reason)});
  }

  std::vector<std::string> names_in(const std::string& folder) {
    std::vector<std::string> names;
    DIR* stream = opendir(folder.c_str());
    if (stream == nullptr) {
      unreadable(folder, std::strerror(errno));
      return names;
    }
    while (const dirent* entry = readdir(stream)) {
      if (entry->d_name[0] != '.') names.emplace_back(entry->d_name);
    }
    closedir(stream);
    std::sort(names.begin(), names.end());
    return names;
  }

  void visit(const std::string& path, bool is_named) {
    struct stat status {};
    if (path == "-" || stat(path.c_str(), &status) != 0) {
      // Reading it will name the reason.
      if (is_named || is_panel_name(path)) found.files.push_back(path);
      return;
    }
    const bool is_folder = S_ISDIR(status.st_mode);
    if (!is_folder && !is_named && !is_panel_name(path)) return;
    if (!seen.emplace(status.st_dev, status.st_ino).second) {
      matches += !is_folder || is_named ? 1 : 0;
    } else if (is_folder) {
      for (const std::string& name : names_in(path))
        visit(fmt::format("{}{}{}", path, path.ends_with('/') ? "" : "/", name), false);
    } else if (is_named || S_ISREG(status.st_mode)) {
      found.files.push_back(path);
    } else {
      unreadable(path, "it is not a regular file");  // to open a pipe would be to wait for ever
    }
  }

  [[nodiscard]] std::size_t progress() const { return matches + found.files.size() + found.failures.size(); }
};

}  // namespace

PanelPaths find_panel_files(std::span<const std::string> paths) {
  Walk walk;
  for (const std::string& path : paths) {
    const std::size_t before = walk.progress();
    try {
      walk.visit(panel_file_of(path), true);
    } catch (const Failure& failure) {
      walk.found.failures.push_back(failure);
    }
    if (walk.progress() != before) continue;
    walk.found.failures.emplace_back(
        Failure::Kind::refused,
        Finding{"no-panel-files", Severity::error, {path}, "the folder holds no panel file (*.yaml or *.yml)"});
  }
  return std::move(walk.found);
}

}  // namespace dtdgen
