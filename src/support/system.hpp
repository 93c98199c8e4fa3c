// All that differs between Linux and Windows. system_linux.cpp and system_windows.cpp each define the whole of it.
// Paths and text are UTF-8 on both. Most code wants files.hpp, paths.hpp or streams.hpp, which are built on this.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "support/bytes.hpp"

namespace dtdgen {

enum class Stream { input, output, error };

namespace os {

// The system refused. what() is its reason, such as "Permission denied".
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The process

// Prepares the process, and returns its arguments with the program's name first.
std::vector<std::string> start(int argc, const char* const* argv);
// Without symbolic links. Empty where it is not known.
std::string executable_path();
std::size_t usable_cores();
// Whether the shell has replaced * and ? in the arguments by the names that they match.
bool shell_expands_wildcards();

// The first place of `wanted` in `bytes`, or null. glibc has a search that is much faster than the standard library's.
const std::uint8_t* search(ByteView bytes, ByteView wanted);

// The standard streams

bool is_terminal(Stream stream);
// Makes a terminal obey colour codes, and returns whether it does.
bool enable_colour(Stream stream);
// A file or a pipe gets the bytes unchanged.
void write(Stream stream, ByteView bytes);

// Names

// The characters that end a folder's name in a path.
std::string_view separators();
// The length of the drive or share that a path starts with: 2 for "C:\x". 0 where there is none.
std::size_t drive_length(std::string_view path);
// The form in which two spellings of one name are equal: in one case, where the system ignores case.
std::string comparable_name(const std::string& name);
// `path` in full and without symbolic links. It need not exist.
std::string resolved(const std::string& path);

// Files and folders

enum class Kind {
  missing,
  broken_link,
  unknown,  // the system would not say
  regular,
  folder,
  stream,  // a pipe or a character device
  device,  // a disk or the like, which is never written
};

struct Status {
  Kind kind = Kind::missing;
  std::uint64_t size = 0;
  std::string identity = {};  // equal for all names of one file
  std::string reason = {};    // why the kind is unknown

  [[nodiscard]] bool exists() const { return kind != Kind::missing && kind != Kind::broken_link && reason.empty(); }
};

// Follows symbolic links.
Status status_of(const std::string& path);
Status status_of(Stream stream);
// In no order, and without "." and "..", or what has Windows's attribute "hidden".
std::vector<std::string> names_in(const std::string& folder);
// The folder above it has to exist. It is no error if this one does.
void make_folder(const std::string& path);
// Does nothing where it cannot.
void remove_file(const std::string& path);
// Throws if the existing file is write-protected.
void require_writable(const std::string& path);
// To an existing pipe, character device or file.
void append(const std::string& path, ByteView bytes);

// A file that is open for reading. "-" is standard input.
class Input {
 public:
  explicit Input(const std::string& path);
  ~Input();

  [[nodiscard]] Status status() const;
  // Returns how much of `room` was filled, and 0 at the end.
  std::size_t read(std::span<std::uint8_t> room);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// A new file named .dtdgen-* that holds `bytes`, synced to the disk. It is in the folder of `beside`, and has that
// file's permissions if there is one. It is removed unless it gets a name, and until then Ctrl-C waits.
class Draft {
 public:
  Draft(const std::string& beside, ByteView bytes);
  ~Draft();

  // In one step, so that `path` is never missing or half written.
  void rename_over(const std::string& path);
  // Returns false, and changes nothing, if something has that name.
  bool rename_if_free(const std::string& path);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace os
}  // namespace dtdgen
