// Taking paths apart and putting them together, by the rules of the system that dtdgen runs on.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dtdgen {

// What follows the last separator or the drive: "a.rom" of "dumps/a.rom".
std::string_view base_name(std::string_view path);
// All that stands before it: "dumps/". Empty for a bare name.
std::string_view folder_part(std::string_view path);
// The folder that holds a file or folder, with no separator at its end. Empty for a bare name and for a root.
std::string_view parent_folder(std::string_view path);

// `name` inside `folder`, joined by the separator that `folder` has last, and else by '/'.
std::string path_in(std::string_view folder, std::string_view name);
// With '/' for every separator.
std::string with_slashes(std::string_view path);

// Whether it has a * or a ? after its drive.
bool has_wildcards(std::string_view path);
// Whether `name` is `pattern` with any text for each * and one character for each ?.
bool matches_wildcards(std::string_view name, std::string_view pattern);
// The existing paths that `pattern` matches, sorted. As in a Unix shell, no wildcard matches a name's leading dot.
std::vector<std::string> paths_matching(const std::string& pattern);

}  // namespace dtdgen
