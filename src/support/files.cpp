#include "support/files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/finding.hpp"
#include "support/paths.hpp"
#include "support/streams.hpp"
#include "support/system.hpp"

namespace dtdgen {
namespace {

[[noreturn]] void cannot_write(const std::string& path, std::string_view reason) {
  cannot_run("file-unwritable", {path}, fmt::format("cannot write: {}", reason));
}

// Does `work`, and turns the system's refusal into a Failure that names `path`.
template <typename Work>
auto writing_to(const std::string& path, Work work) {
  try {
    return work();
  } catch (const os::Error& error) {
    cannot_write(path, error.what());
  }
}

[[noreturn]] void too_large(const std::string& path, SizeLimit limit) {
  refuse("file-too-large", {display_name(path)},
         fmt::format("the file is larger than {} MiB, the limit for {}", limit.bytes / kMiB, limit.what));
}

Bytes read_whole(const std::string& path, SizeLimit limit) {
  constexpr std::size_t kStreamStep = kMiB / 16;
  os::Input input(path);
  const os::Status status = input.status();
  const std::size_t expected = status.kind == os::Kind::regular ? status.size : 0;
  if (expected > limit.bytes) too_large(path, limit);

  // Pages that are reserved but never filled cost nothing, and a stream then never needs two copies.
  Bytes bytes;
  bytes.reserve(expected > 0 ? expected + 1 : limit.bytes + 1);
  bytes.resize(expected + 1);
  std::size_t filled = 0;
  while (const std::size_t got = input.read(std::span(bytes).subspan(filled))) {
    filled += got;
    if (filled > limit.bytes) too_large(path, limit);
    if (filled == bytes.size()) bytes.resize(std::min(filled + kStreamStep, limit.bytes + 1));
  }
  bytes.resize(filled);
  return bytes;
}

std::string write_backup(const std::string& path, ByteView bytes) {
  std::string name = path + ".bak";
  writing_to(name, [&] {
    os::Draft draft(path, bytes);
    for (int number = 1; !draft.rename_if_free(name); ++number) name = fmt::format("{}.bak.{}", path, number);
  });
  return name;
}

// Refuses what must not be written. Returns whether `path` is written to as it is, and not replaced.
bool check_destination(const std::string& path) {
  const os::Status status = os::status_of(path);
  switch (status.kind) {
    case os::Kind::missing:
      return false;
    case os::Kind::unknown:
      cannot_write(path, status.reason);
    case os::Kind::broken_link:
      cannot_write(path, "it is a link to nothing");
    case os::Kind::folder:
      cannot_write(path, "Is a directory");
    case os::Kind::device:
      cannot_write(path, "it is a disk or another device");
    case os::Kind::regular:
    case os::Kind::stream:
      break;
  }
  // A rename would replace a write-protected file without asking.
  writing_to(path, [&] { os::require_writable(path); });
  // The shell may have opened a file behind one of these names, perhaps to append to it.
  return status.kind == os::Kind::stream || path == "/dev/stderr" || path.starts_with("/dev/fd/");
}

os::Status status_by_name(const std::string& path) {
  if (path == "-") return os::status_of(Stream::input);
  if (names_standard_output(path)) return os::status_of(Stream::output);
  return os::status_of(path);
}

}  // namespace

std::string display_name(const std::string& path) {
  return path == "-" ? "<stdin>" : path;
}

Bytes read_file(const std::string& path, SizeLimit limit) {
  try {
    return read_whole(path, limit);
  } catch (const os::Error& error) {
    cannot_run("file-unreadable", {display_name(path)}, fmt::format("cannot read: {}", error.what()));
  }
}

void write_file(const std::string& path, ByteView bytes) {
  const bool is_stream = check_destination(path);
  writing_to(path, [&] {
    if (is_stream) return os::append(path, bytes);
    const std::string target = os::resolved(path);
    os::Draft(target, bytes).rename_over(target);
  });
}

void check_writable(const std::string& path) {
  if (names_standard_output(path) || check_destination(path)) return;
  writing_to(path, [&] { const os::Draft trial(os::resolved(path), {}); });
}

void make_folder(const std::string& path) {
  const os::Status status = os::status_of(path);
  if (status.kind == os::Kind::folder) return;
  if (status.exists()) cannot_write(path, "Not a directory");
  const std::string parent(parent_folder(path));
  if (!parent.empty()) make_folder(parent);
  writing_to(path, [&] { os::make_folder(path); });
}

std::string replace_with_backup(const std::string& path, ByteView original, ByteView bytes) {
  if (!is_regular_file(path)) cannot_run("file-unwritable", {path}, "cannot replace it: it is not a regular file");
  check_destination(path);
  std::string backup = write_backup(path, original);
  try {
    write_file(path, bytes);
  } catch (const Failure&) {
    os::remove_file(backup);
    throw;
  }
  return backup;
}

bool file_exists(const std::string& path) {
  return os::status_of(path).exists();
}

bool is_regular_file(const std::string& path) {
  return os::status_of(path).kind == os::Kind::regular;
}

bool same_file(const std::string& a, const std::string& b) {
  const os::Status first = status_by_name(a);
  return first.kind == os::Kind::regular && first.identity == status_by_name(b).identity;
}

bool same_destination(const std::string& a, const std::string& b) {
  if (names_standard_output(a)) return names_standard_output(b) || same_file("/dev/stdout", b);
  if (names_standard_output(b)) return same_destination(b, a);
  return os::comparable_name(os::resolved(a)) == os::comparable_name(os::resolved(b));
}

}  // namespace dtdgen
