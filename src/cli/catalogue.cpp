#include "cli/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <vector>

#include "support/finding.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// Found from the binary, so that an installation can have any prefix and be moved. Empty where there is none.
std::filesystem::path catalogue_folder() {
  std::error_code error;
  const std::filesystem::path home = std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
  if (error) return {};
  // The first is a link that the build makes.
  for (const char* relative : {"dtdgen-panels", DTDGEN_CATALOGUE}) {
    if (std::filesystem::is_directory(home / relative, error))
      return std::filesystem::canonical(home / relative, error);
  }
  return {};
}

std::vector<std::string> catalogue_names(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (entry.path().extension() == ".yaml") names.push_back(entry.path().stem());
  }
  std::sort(names.begin(), names.end());
  return names;
}

// Those that hold `wanted`, such as a maker's or a model's, and else the one that it is a misspelling of.
std::vector<std::string> close_names(std::string wanted, const std::vector<std::string>& names) {
  if (wanted.ends_with(".yaml")) wanted.resize(wanted.rfind('.'));
  const auto bare = [](std::string text) {
    std::erase_if(text, [](char c) { return c == '-' || c == '_' || c == ' ' || c == ',' || c == '.'; });
    return text;
  };
  const std::string part = bare(wanted);
  std::vector<std::string> close;
  std::vector<std::string_view> spellings;  // of each name, the whole, the model, and the whole without its suffix
  for (const std::string& name : names) {
    if (name.starts_with(wanted + "-") || (part.size() > 3 && bare(name).find(part) != std::string::npos))
      close.push_back(name);
    spellings.emplace_back(name);
    spellings.push_back(std::string_view(name).substr(name.find('-') + 1));
    spellings.push_back(std::string_view(name).substr(0, name.find('-', name.find('-') + 1)));
  }
  const std::string_view nearest = close.empty() && part.size() > 3 ? nearest_word(wanted, spellings) : "";
  for (const std::string& name : names) {
    if (!nearest.empty() && name.find(nearest) != std::string::npos) close.push_back(name);
  }
  return close;
}

}  // namespace

std::string panel_file_of(const std::string& path) {
  std::error_code error;
  if (path == "-" || path.find('/') != std::string::npos ||
      std::filesystem::symlink_status(path, error).type() != std::filesystem::file_type::not_found) {
    return path;
  }
  const std::filesystem::path folder = catalogue_folder();
  const std::vector<std::string> names = catalogue_names(folder);
  const std::string wanted = to_lower(path);
  if (std::binary_search(names.begin(), names.end(), wanted)) return folder / (wanted + ".yaml");
  // A name with ".yaml" is only suggested: it may mean an edited copy in another folder.
  const std::vector<std::string> close = close_names(wanted, names);
  if (close.empty()) return path;
  cannot_run("file-unreadable", {path},
             "cannot read: No such file or directory, and no panel of the catalogue has this name",
             fmt::format("did you mean {}?\nthe catalogue is {}", join(close, " or "), folder.string()));
}

}  // namespace dtdgen
