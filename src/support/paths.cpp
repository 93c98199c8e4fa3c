#include "support/paths.hpp"

#include <algorithm>

#include "support/system.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

bool is_separator(char c) {
  return os::separators().find(c) != kNowhere;
}

std::string_view without_last_separators(std::string_view path) {
  while (!path.empty() && is_separator(path.back())) path.remove_suffix(1);
  return path;
}

std::size_t first_wildcard(std::string_view path) {
  return path.find_first_of("*?", os::drive_length(path));
}

// Where the UTF-8 character after the one at `at` starts.
std::size_t next_character(std::string_view text, std::size_t at) {
  ++at;
  while (at < text.size() && (text[at] & 0xc0) == 0x80) ++at;
  return at;
}

// A folder that cannot be listed has none.
std::vector<std::string> names_matching(const std::string& folder, const std::string& pattern) {
  std::vector<std::string> names;
  try {
    names = os::names_in(folder.empty() ? "." : folder);
  } catch (const os::Error&) {
    return {};
  }
  std::erase_if(names, [&](const std::string& name) {
    if (name.starts_with('.') && !pattern.starts_with('.')) return true;
    return !matches_wildcards(os::comparable_name(name), os::comparable_name(pattern));
  });
  std::ranges::sort(names);
  return names;
}

}  // namespace

std::string_view base_name(std::string_view path) {
  path.remove_prefix(os::drive_length(path));
  const std::size_t separator = path.find_last_of(os::separators());
  return separator == kNowhere ? path : path.substr(separator + 1);
}

std::string_view folder_part(std::string_view path) {
  return path.substr(0, path.size() - base_name(path).size());
}

std::string_view parent_folder(std::string_view path) {
  const std::string_view parent = without_last_separators(folder_part(without_last_separators(path)));
  return parent.size() > os::drive_length(path) ? parent : "";
}

std::string path_in(std::string_view folder, std::string_view name) {
  std::string path(folder);
  const std::size_t last = folder.find_last_of(os::separators());
  if (last == kNowhere) {
    // "C:name" is in the current folder of that drive, and "C:/name" in its root.
    if (folder.size() > os::drive_length(folder)) path += '/';
  } else if (last + 1 < folder.size()) {
    path += folder[last];
  }
  return path.append(name);
}

std::string with_slashes(std::string_view path) {
  std::string result(path);
  std::ranges::replace_if(result, is_separator, '/');
  return result;
}

bool has_wildcards(std::string_view path) {
  return first_wildcard(path) != kNowhere;
}

bool matches_wildcards(std::string_view name, std::string_view pattern) {
  std::size_t in_name = 0;
  std::size_t in_pattern = 0;
  // After a mismatch the last star takes one more character, and the comparison goes on from there.
  std::size_t after_star = kNowhere;
  std::size_t taken_by_star = 0;
  while (in_name < name.size()) {
    const std::string_view rest = pattern.substr(in_pattern);
    if (rest.starts_with('*')) {
      after_star = ++in_pattern;
      taken_by_star = in_name;
    } else if (rest.starts_with('?')) {
      in_name = next_character(name, in_name);
      ++in_pattern;
    } else if (rest.starts_with(name[in_name])) {
      ++in_name;
      ++in_pattern;
    } else if (after_star != kNowhere) {
      in_name = taken_by_star = next_character(name, taken_by_star);
      in_pattern = after_star;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', in_pattern) == kNowhere;
}

std::vector<std::string> paths_matching(const std::string& pattern) {
  const std::size_t wildcard = first_wildcard(pattern);
  if (wildcard == kNowhere) {
    if (os::status_of(pattern).kind == os::Kind::missing) return {};
    return {pattern};
  }
  const std::string folder(folder_part(std::string_view(pattern).substr(0, wildcard)));
  const std::size_t end = std::min(pattern.find_first_of(os::separators(), wildcard), pattern.size());
  const std::string rest = pattern.substr(end);
  std::vector<std::string> paths;
  for (const std::string& name : names_matching(folder, pattern.substr(folder.size(), end - folder.size()))) {
    const std::string path = folder + name;
    if (rest.empty()) {
      paths.push_back(path);
    } else if (os::status_of(path).kind == os::Kind::folder) {
      const std::vector<std::string> below = paths_matching(path + rest);
      paths.insert(paths.end(), below.begin(), below.end());
    }
  }
  return paths;
}

}  // namespace dtdgen
