// The catalogue of panels that comes with dtdgen, for a command that is given a name in place of a panel file.
#pragma once

#include <string>

namespace dtdgen {

// `path` itself where there is such a file, and else the file of the catalogue's panel of that name, in any case.
// Where neither exists but some names are close, it throws a Failure that suggests them.
std::string panel_file_of(const std::string& path);

}  // namespace dtdgen
