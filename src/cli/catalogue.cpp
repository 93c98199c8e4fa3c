#include "cli/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "support/finding.hpp"
#include "support/paths.hpp"
#include "support/system.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::string_view kPanelSuffix = ".yaml";

// Found from the binary, so that an installation can have any prefix and be moved. Empty where there is none.
std::string catalogue_folder() {
  const std::string binary = os::executable_path();
  if (binary.empty()) return {};
  // The first is a link that the build makes.
  for (const char* relative : {"dtdgen-panels", DTDGEN_CATALOGUE}) {
    const std::string folder = path_in(folder_part(binary), relative);
    if (os::status_of(folder).kind == os::Kind::folder) return os::resolved(folder);
  }
  return {};
}

// Sorted, and without the suffix.
std::vector<std::string> catalogue_names(const std::string& folder) {
  if (folder.empty()) return {};
  std::vector<std::string> names;
  try {
    for (const std::string& file : os::names_in(folder)) {
      if (file.ends_with(kPanelSuffix)) names.push_back(file.substr(0, file.size() - kPanelSuffix.size()));
    }
  } catch (const os::Error&) {
    return {};  // the name is then reported as that of a missing file
  }
  std::sort(names.begin(), names.end());
  return names;
}

// Those that hold `wanted`, such as a maker's or a model's, and else the one that it is a misspelling of.
std::vector<std::string> close_names(std::string wanted, const std::vector<std::string>& names) {
  if (wanted.ends_with(kPanelSuffix)) wanted.resize(wanted.size() - kPanelSuffix.size());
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
  if (path == "-" || !folder_part(path).empty() || os::status_of(path).kind != os::Kind::missing) return path;
  const std::string folder = catalogue_folder();
  const std::vector<std::string> names = catalogue_names(folder);
  const std::string wanted = to_lower(path);
  if (std::binary_search(names.begin(), names.end(), wanted)) return path_in(folder, wanted).append(kPanelSuffix);
  // A name with ".yaml" is only suggested: it may mean an edited copy in another folder.
  const std::vector<std::string> close = close_names(wanted, names);
  if (close.empty()) return path;
  cannot_run("file-unreadable", {path},
             "cannot read: No such file or directory, and no panel of the catalogue has this name",
             fmt::format("did you mean {}?\nthe catalogue is {}", join(close, " or "), folder));
}

}  // namespace dtdgen
