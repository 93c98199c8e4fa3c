// system.hpp on Windows. The details of calling Windows are in windows/.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <shared_mutex>
#include <thread>

#include "support/paths.hpp"
#include "support/system.hpp"
#include "support/text.hpp"
#include "support/windows/console.hpp"
#include "support/windows/file_api.hpp"

// It needs windows.h before it.
#include <shellapi.h>

namespace dtdgen::os {
namespace {

HANDLE handle_of(Stream stream) {
  constexpr std::array kNumbers = {STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
  return GetStdHandle(kNumbers.at(static_cast<std::size_t>(stream)));
}

// Each draft holds it shared. It is never destroyed, because the thread that handles Ctrl-C may outlast main().
std::shared_mutex& draft_lock() {
  static auto* lock = new std::shared_mutex;
  return *lock;
}

// Runs in a thread of its own. It keeps the lock, so that no new draft starts before Windows ends the process.
BOOL WINAPI wait_for_drafts(DWORD /*event*/) {
  draft_lock().lock();
  return FALSE;
}

}  // namespace

// main()'s arguments are in the system's code page, which lacks most scripts.
std::vector<std::string> start(int /*argc*/, const char* const* /*argv*/) {
  SetErrorMode(SEM_FAILCRITICALERRORS);  // an empty card reader gives an error, and no dialog box
  SetConsoleCtrlHandler(wait_for_drafts, TRUE);
  int count = 0;
  const std::unique_ptr<wchar_t*, decltype(&LocalFree)> words(CommandLineToArgvW(GetCommandLineW(), &count), LocalFree);
  if (!words) fail();
  std::vector<std::string> arguments;
  for (const wchar_t* word : std::span(words.get(), static_cast<std::size_t>(count)))
    arguments.push_back(to_utf8(word));
  return arguments;
}

std::string executable_path() {
  const std::string path =
      text_from([](wchar_t* buffer, DWORD size) { return GetModuleFileNameW(nullptr, buffer, size); });
  return path.empty() ? path : resolved(path);
}

std::size_t usable_cores() {
  return std::max(std::thread::hardware_concurrency(), 1U);
}

bool shell_expands_wildcards() {
  return false;
}

const std::uint8_t* search(ByteView bytes, ByteView wanted) {
  const auto found =
      std::search(bytes.begin(), bytes.end(), std::boyer_moore_horspool_searcher(wanted.begin(), wanted.end()));
  return found == bytes.end() ? nullptr : &*found;
}

bool is_terminal(Stream stream) {
  return is_console(handle_of(stream));
}

// A console before Windows 10 refuses the mode.
bool enable_colour(Stream stream) {
  HANDLE console = handle_of(stream);
  DWORD mode = 0;
  if (GetConsoleMode(console, &mode) == 0) return false;
  return SetConsoleMode(console, mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

void write(Stream stream, ByteView bytes) {
  if (is_terminal(stream)) return write_console(handle_of(stream), as_text(bytes));
  write_whole(handle_of(stream), bytes);
}

std::string_view separators() {
  return "/\\";
}

std::size_t drive_length(std::string_view path) {
  if (path.size() >= 2 && path[1] == ':') return 2;
  const std::string slashed = to_lower(with_slashes(path));
  if (!slashed.starts_with("//")) return 0;
  // Two names follow: \\server\share, \\?\C: or \\?\UNC\server\share.
  const std::size_t after_first = slashed.find('/', slashed.starts_with("//?/unc/") ? 8 : 2);
  if (after_first == std::string::npos) return path.size();
  return std::min(slashed.find('/', after_first + 1), path.size());
}

std::string comparable_name(const std::string& name) {
  std::wstring wide = to_utf16(name);
  const int size = static_cast<int>(wide.size());
  LCMapStringW(LOCALE_INVARIANT, LCMAP_UPPERCASE, wide.data(), size, wide.data(), size);
  return to_utf8(wide);
}

std::string resolved(const std::string& path) {
  const auto real_path = [](const std::string& name) {
    const Handle file = look_at(name);
    return file ? final_path(file.get()) : "";
  };
  std::string full = full_path(path);
  if (device_kind(full)) return full;
  if (std::string real = real_path(full); !real.empty()) return real;
  const std::string folder = real_path(std::string(folder_part(full)));
  return folder.empty() ? full : path_in(folder, base_name(full));
}

Status status_of(const std::string& path) {
  if (const auto kind = device_kind(path)) return {*kind};
  if (const Handle file = look_at(path)) return status_of_handle(file.get(), path);
  const DWORD error = GetLastError();
  if (error != ERROR_FILE_NOT_FOUND && error != ERROR_PATH_NOT_FOUND)
    return {.kind = Kind::unknown, .reason = reason_for(error)};
  return {look_at(path, FILE_FLAG_OPEN_REPARSE_POINT) ? Kind::broken_link : Kind::missing};
}

Status status_of(Stream stream) {
  return status_of_handle(handle_of(stream), "");
}

std::vector<std::string> names_in(const std::string& folder) {
  WIN32_FIND_DATAW entry{};
  HANDLE first = FindFirstFileW(native(path_in(folder, "*")).c_str(), &entry);
  if (first == INVALID_HANDLE_VALUE) {
    if (GetLastError() != ERROR_FILE_NOT_FOUND) fail();
    return {};  // an empty drive has not even "."
  }
  const Handle listing(first, FindClose);
  std::vector<std::string> names;
  do {
    const std::string name = to_utf8(entry.cFileName);
    if (name != "." && name != ".." && (entry.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN) == 0) names.push_back(name);
  } while (FindNextFileW(listing.get(), &entry) != 0);
  if (GetLastError() != ERROR_NO_MORE_FILES) fail();
  return names;
}

void make_folder(const std::string& path) {
  if (CreateDirectoryW(native(path).c_str(), nullptr) == 0 && GetLastError() != ERROR_ALREADY_EXISTS) fail();
}

void remove_file(const std::string& path) {
  DeleteFileW(native(path).c_str());
}

void require_writable(const std::string& path) {
  if (device_kind(path)) return;
  const DWORD attributes = GetFileAttributesW(native(path).c_str());
  if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_READONLY) != 0) fail(ERROR_ACCESS_DENIED);
  open_for_writing(path);
}

void append(const std::string& path, ByteView bytes) {
  const Handle file = open_for_writing(path);
  if (GetFileType(file.get()) == FILE_TYPE_DISK) SetFilePointerEx(file.get(), {}, nullptr, FILE_END);
  write_whole(file.get(), bytes);
}

struct Input::State {
  std::string path;
  Handle opened{nullptr, CloseHandle};  // null for standard input
  std::optional<std::string> typed;     // what a console gave, and has not been read yet

  [[nodiscard]] HANDLE file() const { return opened ? opened.get() : handle_of(Stream::input); }
};

Input::Input(const std::string& path) : state_(std::make_unique<State>()) {
  state_->path = path;
  if (path != "-") {
    state_->opened = try_open(path, GENERIC_READ);
    if (!state_->opened) {
      const DWORD error = GetLastError();
      throw Error(status_of(path).kind == Kind::folder ? "Is a directory" : reason_for(error));
    }
  }
  if (is_console(state_->file())) state_->typed = read_console(state_->file());
}

Input::~Input() = default;

Status Input::status() const {
  return status_of_handle(state_->file(), state_->path);
}

std::size_t Input::read(std::span<std::uint8_t> room) {
  if (std::optional<std::string>& typed = state_->typed) {
    const std::size_t size = std::min(typed->size(), room.size());
    std::copy_n(typed->begin(), size, room.begin());
    typed->erase(0, size);
    return size;
  }
  return read_some(state_->file(), room);
}

struct Draft::State {
  ~State() {
    if (!path.empty()) remove_file(path);
  }

  std::shared_lock<std::shared_mutex> delay_of_ctrl_c{draft_lock()};
  std::string path;  // empty while there is nothing to remove
};

Draft::Draft(const std::string& beside, ByteView bytes) : state_(std::make_unique<State>()) {
  Bytes permissions = permissions_of(beside);
  SECURITY_ATTRIBUTES security{sizeof security, permissions.empty() ? nullptr : permissions.data(), FALSE};
  for (int number = 0;; ++number) {
    const std::string path = fmt::format("{}.dtdgen-{}-{}", folder_part(beside), GetCurrentProcessId(), number);
    HANDLE made =
        CreateFileW(native(path).c_str(), GENERIC_WRITE, 0, &security, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr);
    if (made == INVALID_HANDLE_VALUE) {
      if (GetLastError() != ERROR_FILE_EXISTS) fail();
      continue;
    }
    const Handle file(made, CloseHandle);
    state_->path = path;
    write_whole(file.get(), bytes);
    if (FlushFileBuffers(file.get()) == 0) fail();
    return;
  }
}

Draft::~Draft() = default;

void Draft::rename_over(const std::string& path) {
  if (const DWORD error = move_file(state_->path, path, MOVEFILE_REPLACE_EXISTING)) fail(error);
  state_->path.clear();
}

bool Draft::rename_if_free(const std::string& path) {
  const DWORD error = move_file(state_->path, path, 0);
  if (error == ERROR_ALREADY_EXISTS || error == ERROR_FILE_EXISTS) return false;
  if (error != 0) fail(error);
  state_->path.clear();
  return true;
}

}  // namespace dtdgen::os
