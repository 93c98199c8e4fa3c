// The file functions of Windows, for UTF-8 paths of any length.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "support/system.hpp"
#include "support/windows/api.hpp"

namespace dtdgen::os {

// From the drive's root, with backslashes and without "." and "..". A device's name becomes \\.\NAME.
std::string full_path(const std::string& path);
// The form in which a path is given to Windows, which takes a long one only after the prefix \\?\.
std::wstring native(const std::string& path);
// Empty for a file or a folder. It goes by the name, because opening a pipe or a serial port already has an effect.
std::optional<Kind> device_kind(const std::string& path);

using Handle = std::unique_ptr<void, decltype(&CloseHandle)>;

// Null if it cannot be opened; GetLastError() then has the reason.
Handle try_open(const std::string& path, DWORD access, DWORD flags = 0);
// Likewise, but only to ask about a file or a folder.
Handle look_at(const std::string& path, DWORD flags = 0);
Handle open_for_writing(const std::string& path);

// Without links and short names. Empty where the drive's driver cannot tell.
std::string final_path(HANDLE file);
Status status_of_handle(HANDLE file, const std::string& path);
// The access control list of a file, as a security descriptor. Empty where there is none.
Bytes permissions_of(const std::string& path);

// Returns how much of `room` was filled, and 0 at the end.
std::size_t read_some(HANDLE file, std::span<std::uint8_t> room);
void write_whole(HANDLE file, ByteView bytes);
// Returns 0, or the error.
DWORD move_file(const std::string& from, const std::string& to, DWORD flags);

}  // namespace dtdgen::os
