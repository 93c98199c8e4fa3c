#include "support/windows/api.hpp"

#include <fmt/core.h>

#include "support/system.hpp"

namespace dtdgen::os {

std::wstring to_utf16(std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  const int size = static_cast<int>(text.size());
  wide.resize(static_cast<std::size_t>(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size)));
  return wide;
}

std::string to_utf8(std::wstring_view wide) {
  std::string text(3 * wide.size(), '\0');
  const int size = static_cast<int>(wide.size());
  const int used = WideCharToMultiByte(CP_UTF8, 0, wide.data(), size, text.data(), 3 * size, nullptr, nullptr);
  text.resize(static_cast<std::size_t>(used));
  return text;
}

std::string reason_for(DWORD error) {
  switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
      return "No such file or directory";
    case ERROR_ACCESS_DENIED:
      return "Permission denied";
    case ERROR_DISK_FULL:
      return "No space left on device";
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
    case ERROR_PIPE_NOT_CONNECTED:
      return "Broken pipe";
    case ERROR_INVALID_NAME:
      return "Windows does not allow this name; a name cannot contain < > : \" | ? or *";
    default:
      break;
  }
  const std::string message = text_from([&](wchar_t* buffer, DWORD size) {
    constexpr DWORD kFlags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
    return FormatMessageW(kFlags, nullptr, error, 0, buffer, size / 2, nullptr);
  });
  return fmt::format("{} (Windows error {})", message.substr(0, message.find_last_not_of(". \r\n") + 1), error);
}

void fail(DWORD error) {
  throw Error(reason_for(error));
}

}  // namespace dtdgen::os
