#include "support/windows/console.hpp"

#include <algorithm>
#include <array>

namespace dtdgen::os {
namespace {

constexpr std::size_t kLargestConsoleTransfer = 8192;  // an old console refuses more at once

}  // namespace

bool is_console(HANDLE handle) {
  DWORD mode = 0;
  return GetConsoleMode(handle, &mode) != 0;
}

void write_console(HANDLE console, std::string_view text) {
  const std::wstring wide = to_utf16(text);
  for (std::wstring_view rest = wide; !rest.empty();) {
    const auto size = static_cast<DWORD>(std::min(rest.size(), kLargestConsoleTransfer));
    DWORD written = 0;
    if (WriteConsoleW(console, rest.data(), size, &written, nullptr) == 0) fail();
    rest.remove_prefix(written);
  }
}

std::string read_console(HANDLE console) {
  constexpr wchar_t kCtrlZ = 0x1a;
  std::wstring typed;
  std::array<wchar_t, kLargestConsoleTransfer> line{};
  CONSOLE_READCONSOLE_CONTROL control{.nLength = sizeof control, .dwCtrlWakeupMask = 1U << kCtrlZ};
  DWORD got = 0;
  do {
    if (ReadConsoleW(console, line.data(), line.size(), &got, &control) == 0) fail();
    typed.append(line.data(), got);
  } while (got > 0 && typed.find(kCtrlZ) == std::wstring::npos);
  return to_utf8(typed.substr(0, typed.find(kCtrlZ)));
}

}  // namespace dtdgen::os
