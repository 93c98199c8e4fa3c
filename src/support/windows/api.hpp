// Calling Windows: its text and its errors. Only the UTF-16 functions are used, so the code page does not matter.
#pragma once

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <string>
#include <string_view>

namespace dtdgen::os {

std::wstring to_utf16(std::string_view text);
std::string to_utf8(std::wstring_view wide);

// Calls a function that fills a buffer and returns the length. The result is empty if it fails.
template <typename Fill>
std::string text_from(Fill fill) {
  constexpr std::size_t kLongestPath = 32768;
  std::wstring buffer(kLongestPath, L'\0');
  const DWORD length = fill(buffer.data(), static_cast<DWORD>(buffer.size()));
  return length < buffer.size() ? to_utf8({buffer.data(), length}) : "";
}

// The common reasons have the same words as on Linux, so that the manual holds for both.
std::string reason_for(DWORD error);
// Throws an Error with that reason.
[[noreturn]] void fail(DWORD error = GetLastError());

}  // namespace dtdgen::os
