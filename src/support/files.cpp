#include "support/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "support/finding.hpp"

namespace dtdgen {
namespace {

[[noreturn]] void cannot_read(const std::string& path, int error) {
  cannot_run("file-unreadable", {display_name(path)}, fmt::format("cannot read: {}", std::strerror(error)));
}

[[noreturn]] void cannot_write(const std::string& path, int error) {
  cannot_run("file-unwritable", {path}, fmt::format("cannot write: {}", std::strerror(error)));
}

[[noreturn]] void too_large(const std::string& path, SizeLimit limit) {
  refuse("file-too-large", {display_name(path)},
         fmt::format("the file is larger than {} MiB, the limit for {}", limit.bytes / kMiB, limit.what));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }
  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

std::string folder_of(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

// `path` without symbolic links, or as it is where it does not exist.
std::string resolved(const std::string& path) {
  std::array<char, PATH_MAX> real{};
  return realpath(path.c_str(), real.data()) != nullptr ? real.data() : path;
}

// A hidden file in the folder of its destination, removed unless it was renamed. While it exists, Ctrl-C and
// similar signals wait, so that they do not leave it behind.
class Draft {
 public:
  explicit Draft(const std::string& destination) : path_(folder_of(destination) + ".dtdgen-XXXXXX") {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &earlier_mask_);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (exists_) unlink(path_.c_str());
    pthread_sigmask(SIG_SETMASK, &earlier_mask_, nullptr);
  }

  void fill(const std::string& name, ByteView bytes, mode_t mode) {
    const Descriptor file(mkstemp(path_.data()));
    if (file.number() < 0) cannot_write(name, errno);
    exists_ = true;
    write_all(file.number(), name, bytes);
    fchmod(file.number(), mode);  // FAT, as on a stick for flashing, has no modes to set
    if (fsync(file.number()) != 0) cannot_write(name, errno);
  }

  // Returns 0, or the reason why not.
  int rename_to(const std::string& destination, unsigned flags) {
    if (renameat2(AT_FDCWD, path_.c_str(), AT_FDCWD, destination.c_str(), flags) == 0) {
      exists_ = false;
    } else if (errno != EINVAL || link(path_.c_str(), destination.c_str()) != 0) {  // NFS has no RENAME_NOREPLACE
      return errno;
    }
    const Descriptor folder(open(folder_of(destination).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (folder.number() >= 0) fsync(folder.number());
    return 0;
  }

 private:
  std::string path_;
  bool exists_ = false;
  sigset_t earlier_mask_{};
};

mode_t mode_for(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) == 0) return status.st_mode & 0777;
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

std::string write_backup(const std::string& path, ByteView bytes) {
  Draft draft(path);
  draft.fill(path + ".bak", bytes, mode_for(path));
  for (int number = 0;; ++number) {
    std::string name = number == 0 ? path + ".bak" : fmt::format("{}.bak.{}", path, number);
    const int error = draft.rename_to(name, RENAME_NOREPLACE);
    if (error == 0) return name;
    if (error != EEXIST) cannot_write(name, error);
  }
}

// Returns whether something is there already.
bool check_destination(const std::string& path, struct stat& status) {
  if (stat(path.c_str(), &status) != 0) {
    if (errno != ENOENT) cannot_write(path, errno);
    if (lstat(path.c_str(), &status) == 0)
      cannot_run("file-unwritable", {path}, "cannot write: it is a link to nothing");
    return false;
  }
  if (S_ISDIR(status.st_mode)) cannot_write(path, EISDIR);
  if (S_ISBLK(status.st_mode)) cannot_write(path, ENOTSUP);
  // A rename would replace a write-protected file without asking.
  if (access(path.c_str(), W_OK) != 0) cannot_write(path, errno);
  return true;
}

}  // namespace

std::string display_name(const std::string& path) {
  return path == "-" ? "<stdin>" : path;
}

Bytes read_file(const std::string& path, SizeLimit limit) {
  const Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (file.number() < 0 || fstat(file.number(), &status) != 0) cannot_read(path, errno);
  const auto expected = S_ISREG(status.st_mode) ? static_cast<std::size_t>(status.st_size) : 0;
  if (expected > limit.bytes) too_large(path, limit);

  // Pages that are reserved but never filled cost nothing, and a stream then never needs two copies.
  Bytes bytes;
  bytes.reserve(expected > 0 ? expected + 1 : limit.bytes + 1);
  bytes.resize(expected + 1);
  std::size_t filled = 0;
  for (;;) {
    if (filled > limit.bytes) too_large(path, limit);
    if (filled == bytes.size()) bytes.resize(std::min(filled + kMiB / 16, limit.bytes + 1));
    const ssize_t got = read(file.number(), &bytes[filled], bytes.size() - filled);
    if (got == 0) break;
    if (got < 0 && errno != EINTR) cannot_read(path, errno);
    if (got > 0) filled += static_cast<std::size_t>(got);
  }
  bytes.resize(filled);
  return bytes;
}

void write_all(int descriptor, const std::string& name, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) cannot_write(name, errno);
    if (written > 0) bytes = bytes.subspan(static_cast<std::size_t>(written));
  }
}

void write_file(const std::string& path, ByteView bytes) {
  struct stat status {};
  const bool exists = check_destination(path, status);
  // The shell may have opened a file behind one of these names, perhaps to append to it.
  const bool is_descriptor = path == "/dev/stderr" || path.starts_with("/dev/fd/");
  if (exists && (!S_ISREG(status.st_mode) || is_descriptor)) {
    const Descriptor stream(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
    if (stream.number() < 0) cannot_write(path, errno);
    write_all(stream.number(), path, bytes);
    return;
  }

  const std::string target = resolved(path);
  Draft draft(target);
  draft.fill(path, bytes, mode_for(target));
  if (const int error = draft.rename_to(target, 0)) cannot_write(path, error);
}

void check_writable(const std::string& path) {
  struct stat status {};
  const bool exists = check_destination(path, status);
  if (!exists || S_ISREG(status.st_mode)) Draft(resolved(path)).fill(path, {}, 0600);
}

void make_folder(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) == 0) {
    if (!S_ISDIR(status.st_mode)) cannot_write(path, ENOTDIR);
    return;
  }
  const std::size_t slash = path.find_last_of('/', path.find_last_not_of('/'));
  if (slash != std::string::npos && slash > 0) make_folder(path.substr(0, slash));
  if (mkdir(path.c_str(), 0777) != 0 && errno != EEXIST) cannot_write(path, errno);
}

std::string replace_with_backup(const std::string& path, ByteView original, ByteView bytes) {
  if (!is_regular_file(path)) cannot_run("file-unwritable", {path}, "cannot replace it: it is not a regular file");
  std::string backup = write_backup(path, original);
  try {
    write_file(path, bytes);
  } catch (const Failure&) {
    unlink(backup.c_str());
    throw;
  }
  return backup;
}

bool file_exists(const std::string& path) {
  return access(path.c_str(), F_OK) == 0;
}

bool is_regular_file(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

bool same_file(const std::string& a, const std::string& b) {
  const auto look = [](const std::string& path, struct stat& status) {
    return (path == "-" ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status)) == 0 && S_ISREG(status.st_mode);
  };
  struct stat first {};
  struct stat second {};
  return look(a, first) && look(b, second) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool same_destination(const std::string& a, const std::string& b) {
  const auto destination = [](const std::string& path) {
    const std::string target = resolved(path == "-" ? "/dev/stdout" : path);
    return resolved(folder_of(target)) + "/" + target.substr(target.rfind('/') + 1);
  };
  return destination(a) == destination(b);
}

}  // namespace dtdgen
