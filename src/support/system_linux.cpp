// system.hpp on Linux.
#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sched.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <optional>

#include "support/paths.hpp"
#include "support/system.hpp"

namespace dtdgen::os {
namespace {

[[noreturn]] void fail() {
  throw Error(std::strerror(errno));
}

}  // namespace

// Takes what open() or the like returned, and throws if that failed.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {
    if (number_ < 0) fail();
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }
  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

namespace {

int descriptor_of(Stream stream) {
  constexpr std::array kDescriptors = {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO};
  return kDescriptors.at(static_cast<std::size_t>(stream));
}

void write_whole(int descriptor, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes = bytes.subspan(static_cast<std::size_t>(written));
  }
}

Kind kind_of(mode_t mode) {
  if (S_ISREG(mode)) return Kind::regular;
  if (S_ISDIR(mode)) return Kind::folder;
  if (S_ISBLK(mode)) return Kind::device;
  return Kind::stream;
}

Status status_from(const struct stat& facts) {
  return {kind_of(facts.st_mode), static_cast<std::uint64_t>(facts.st_size),
          fmt::format("{}:{}", facts.st_dev, facts.st_ino)};
}

Status status_of_descriptor(int descriptor) {
  struct stat facts {};
  if (fstat(descriptor, &facts) != 0) return {.kind = Kind::unknown, .reason = std::strerror(errno)};
  return status_from(facts);
}

std::optional<std::string> real_path(const std::string& path) {
  std::array<char, PATH_MAX> real{};
  if (realpath(path.c_str(), real.data()) == nullptr) return std::nullopt;
  return real.data();
}

// Those of the file, or those that a new file would get.
mode_t permissions_for(const std::string& path) {
  struct stat facts {};
  if (stat(path.c_str(), &facts) == 0) return facts.st_mode & ACCESSPERMS;
  const mode_t mask = umask(0);
  umask(mask);
  return DEFFILEMODE & ~mask;
}

// Makes a rename last through a power cut, where the folder can be opened.
void sync_folder_of(const std::string& path) {
  const int folder = open(path_in(folder_part(path), ".").c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder >= 0) fsync(Descriptor(folder).number());
}

}  // namespace

std::vector<std::string> start(int argc, const char* const* argv) {
  // A closed pipe or a file-size limit is then a failed write like any other: reported, and cleaned up after.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return {argv, argv + argc};
}

std::string executable_path() {
  return real_path("/proc/self/exe").value_or("");
}

std::size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<std::size_t>(CPU_COUNT(&cores)) : 1;
}

bool shell_expands_wildcards() {
  return true;
}

const std::uint8_t* search(ByteView bytes, ByteView wanted) {
  return static_cast<const std::uint8_t*>(memmem(bytes.data(), bytes.size(), wanted.data(), wanted.size()));
}

bool is_terminal(Stream stream) {
  return isatty(descriptor_of(stream)) != 0;
}

bool enable_colour(Stream stream) {
  return is_terminal(stream);
}

void write(Stream stream, ByteView bytes) {
  write_whole(descriptor_of(stream), bytes);
}

std::string_view separators() {
  return "/";
}

std::size_t drive_length(std::string_view /*path*/) {
  return 0;
}

std::string comparable_name(const std::string& name) {
  return name;
}

std::string resolved(const std::string& path) {
  if (const auto real = real_path(path)) return *real;
  if (const auto folder = real_path(path_in(folder_part(path), "."))) return path_in(*folder, base_name(path));
  return path;
}

Status status_of(const std::string& path) {
  struct stat facts {};
  if (stat(path.c_str(), &facts) == 0) return status_from(facts);
  if (errno != ENOENT) return {.kind = Kind::unknown, .reason = std::strerror(errno)};
  return {lstat(path.c_str(), &facts) == 0 ? Kind::broken_link : Kind::missing};
}

Status status_of(Stream stream) {
  return status_of_descriptor(descriptor_of(stream));
}

std::vector<std::string> names_in(const std::string& folder) {
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(folder.c_str()), closedir);
  if (!listing) fail();
  std::vector<std::string> names;
  while (const dirent* entry = readdir(listing.get())) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  return names;
}

void make_folder(const std::string& path) {
  if (mkdir(path.c_str(), ACCESSPERMS) != 0 && errno != EEXIST) fail();
}

void remove_file(const std::string& path) {
  unlink(path.c_str());
}

void require_writable(const std::string& path) {
  if (access(path.c_str(), W_OK) != 0) fail();
}

void append(const std::string& path, ByteView bytes) {
  const Descriptor file(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  write_whole(file.number(), bytes);
}

struct Input::State {
  explicit State(int number) : file(number) {}
  Descriptor file;
};

Input::Input(const std::string& path)
    : state_(std::make_unique<State>(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC))) {}

Input::~Input() = default;

Status Input::status() const {
  return status_of_descriptor(state_->file.number());
}

std::size_t Input::read(std::span<std::uint8_t> room) {
  for (;;) {
    const ssize_t got = ::read(state_->file.number(), room.data(), room.size());
    if (got >= 0) return static_cast<std::size_t>(got);
    if (errno != EINTR) fail();
  }
}

struct Draft::State {
  State() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &earlier_mask);
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    if (!path.empty()) remove_file(path);
    pthread_sigmask(SIG_SETMASK, &earlier_mask, nullptr);
  }

  std::string path;  // empty while there is nothing to remove
  sigset_t earlier_mask{};
};

Draft::Draft(const std::string& beside, ByteView bytes) : state_(std::make_unique<State>()) {
  std::string path = path_in(folder_part(beside), ".dtdgen-XXXXXX");
  const Descriptor file(mkstemp(path.data()));
  state_->path = std::move(path);
  write_whole(file.number(), bytes);
  fchmod(file.number(), permissions_for(beside));  // may fail: FAT, as on a stick for flashing, has none
  if (fsync(file.number()) != 0) fail();
}

Draft::~Draft() = default;

void Draft::rename_over(const std::string& path) {
  if (std::rename(state_->path.c_str(), path.c_str()) != 0) fail();
  state_->path.clear();
  sync_folder_of(path);
}

bool Draft::rename_if_free(const std::string& path) {
  const char* draft = state_->path.c_str();
  if (renameat2(AT_FDCWD, draft, AT_FDCWD, path.c_str(), RENAME_NOREPLACE) == 0) {
    state_->path.clear();
  } else if (errno != EINVAL || link(draft, path.c_str()) != 0) {  // NFS has no RENAME_NOREPLACE, but has links
    if (errno == EEXIST) return false;
    fail();
  }
  sync_folder_of(path);
  return true;
}

}  // namespace dtdgen::os
