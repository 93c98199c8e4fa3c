#include "support/windows/file_api.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace dtdgen::os {
namespace {

constexpr std::size_t kLargestTransfer = std::size_t{16} << 20;  // a network drive may refuse more at once

bool has_device_prefix(std::string_view full) {
  return full.starts_with(R"(\\.\)") || full.starts_with(R"(\\?\)");
}

// FAT and some network drives give their files no number. Such a file is known by its path.
std::string identity_of(HANDLE file, const std::string& path) {
  FILE_ID_INFO id{};
  const ByteView number = id.FileId.Identifier;
  const bool has_number = GetFileInformationByHandleEx(file, FileIdInfo, &id, sizeof id) != 0 &&
                          std::ranges::any_of(number, [](std::uint8_t byte) { return byte != 0; });
  if (has_number) return fmt::format("{}:{}", id.VolumeSerialNumber, to_hex(number));
  const std::string real = final_path(file);
  return comparable_name(real.empty() ? full_path(path) : real);
}

}  // namespace

std::string full_path(const std::string& path) {
  const std::wstring wide = to_utf16(path);
  const std::string full =
      text_from([&](wchar_t* buffer, DWORD size) { return GetFullPathNameW(wide.c_str(), size, buffer, nullptr); });
  return full.empty() ? path : full;
}

std::wstring native(const std::string& path) {
  constexpr std::size_t kLongestPlainPath = MAX_PATH - 13;  // CreateDirectory's limit, which is the lowest
  const std::string full = full_path(path);
  if (full.size() <= kLongestPlainPath || has_device_prefix(full)) return to_utf16(full);
  return to_utf16(full.starts_with(R"(\\)") ? R"(\\?\UNC)" + full.substr(1) : R"(\\?\)" + full);
}

std::optional<Kind> device_kind(const std::string& path) {
  const std::string full = to_lower(full_path(path));
  if (!has_device_prefix(full)) return std::nullopt;
  const std::string name = full.substr(4);
  if (name == "nul" || name == "con" || name.starts_with(R"(pipe\)")) return Kind::stream;
  if (name.find('\\') == std::string::npos || name.starts_with(R"(globalroot\)")) return Kind::device;
  return std::nullopt;  // a file, as in \\?\C:\a.rom
}

Handle try_open(const std::string& path, DWORD access, DWORD flags) {
  constexpr DWORD kShared = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  HANDLE file = CreateFileW(native(path).c_str(), access, kShared, nullptr, OPEN_EXISTING, flags, nullptr);
  return {file == INVALID_HANDLE_VALUE ? nullptr : file, CloseHandle};
}

Handle look_at(const std::string& path, DWORD flags) {
  return try_open(path, FILE_READ_ATTRIBUTES, FILE_FLAG_BACKUP_SEMANTICS | flags);
}

Handle open_for_writing(const std::string& path) {
  Handle file = try_open(path, GENERIC_WRITE);
  if (!file) fail();
  return file;
}

std::string final_path(HANDLE file) {
  const std::string path =
      text_from([&](wchar_t* buffer, DWORD size) { return GetFinalPathNameByHandleW(file, buffer, size, 0); });
  if (path.starts_with(R"(\\?\UNC\)")) return '\\' + path.substr(7);
  return has_device_prefix(path) ? path.substr(4) : path;
}

Status status_of_handle(HANDLE file, const std::string& path) {
  if (GetFileType(file) != FILE_TYPE_DISK) return {Kind::stream};
  BY_HANDLE_FILE_INFORMATION facts{};
  if (GetFileInformationByHandle(file, &facts) == 0)
    return {.kind = Kind::unknown, .reason = reason_for(GetLastError())};
  const bool is_folder = (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
  return {is_folder ? Kind::folder : Kind::regular, std::uint64_t{facts.nFileSizeHigh} << 32 | facts.nFileSizeLow,
          identity_of(file, path)};
}

Bytes permissions_of(const std::string& path) {
  const std::wstring name = native(path);
  DWORD size = 0;
  GetFileSecurityW(name.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  Bytes descriptor(size);
  if (GetFileSecurityW(name.c_str(), DACL_SECURITY_INFORMATION, descriptor.data(), size, &size) == 0) return {};
  return descriptor;
}

std::size_t read_some(HANDLE file, std::span<std::uint8_t> room) {
  const auto size = static_cast<DWORD>(std::min(room.size(), kLargestTransfer));
  DWORD got = 0;
  // A pipe ends with this error.
  if (ReadFile(file, room.data(), size, &got, nullptr) == 0 && GetLastError() != ERROR_BROKEN_PIPE) fail();
  return got;
}

void write_whole(HANDLE file, ByteView bytes) {
  while (!bytes.empty()) {
    const auto size = static_cast<DWORD>(std::min(bytes.size(), kLargestTransfer));
    DWORD written = 0;
    if (WriteFile(file, bytes.data(), size, &written, nullptr) == 0) fail();
    bytes = bytes.subspan(written);
  }
}

// A virus scanner keeps a new file open for a moment, so that refusal is tried again.
DWORD move_file(const std::string& from, const std::string& to, DWORD flags) {
  constexpr int kTries = 20;
  constexpr DWORD kPauseMs = 50;
  for (int tries = 1;; ++tries) {
    if (MoveFileExW(native(from).c_str(), native(to).c_str(), flags | MOVEFILE_WRITE_THROUGH) != 0) return 0;
    const DWORD error = GetLastError();
    if (tries == kTries || (error != ERROR_SHARING_VIOLATION && error != ERROR_ACCESS_DENIED)) return error;
    Sleep(kPauseMs);
  }
}

}  // namespace dtdgen::os
