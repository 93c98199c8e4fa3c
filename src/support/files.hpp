// Reading and writing whole files. Every function throws a Failure that names the file and the system's reason.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "support/bytes.hpp"

namespace dtdgen {

constexpr std::size_t kMiB = std::size_t{1} << 20;

// The most that is read of one kind of input. docs/scripting.md lists them all.
struct SizeLimit {
  std::size_t bytes;
  std::string_view what;  // "a panel file"
};

// Reads `path`, or standard input for "-". Refuses a file past the limit without reading it, and a stream as soon
// as it passes the limit.
Bytes read_file(const std::string& path, SizeLimit limit);

// How messages name `path`: "<stdin>" for "-".
std::string display_name(const std::string& path);

// Writes beside `path`, syncs, then renames, so that `path` is always either the old file or the whole new one.
// An existing file keeps its permissions, and a symbolic link stays one. A pipe or character device is written to.
void write_file(const std::string& path, ByteView bytes);

// Throws what write_file() would for a missing folder or a lack of permission. For a command with several outputs.
void check_writable(const std::string& path);

// Makes a folder, with those above it, unless it is there.
void make_folder(const std::string& path);

// Saves `original` under the first free name of PATH.bak, PATH.bak.1, ..., then replaces `path` as write_file() does.
// Returns the backup's name. An earlier backup is never replaced, and a failure leaves no new file.
std::string replace_with_backup(const std::string& path, ByteView original, ByteView bytes);

bool file_exists(const std::string& path);
bool is_regular_file(const std::string& path);

// Whether both names lead to one regular file. "-" is standard input.
bool same_file(const std::string& a, const std::string& b);

// Whether writing to `b` would replace what was written to `a`. Neither has to exist yet. "-" is standard output.
bool same_destination(const std::string& a, const std::string& b);

}  // namespace dtdgen
