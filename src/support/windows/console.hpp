// The console of Windows, which takes and gives UTF-16 text where a file or a pipe has bytes.
#pragma once

#include <string>
#include <string_view>

#include "support/windows/api.hpp"

namespace dtdgen::os {

bool is_console(HANDLE handle);
void write_console(HANDLE console, std::string_view text);
// All that is typed or pasted before Ctrl-Z.
std::string read_console(HANDLE console);

}  // namespace dtdgen::os
