// Writing changed modules back into their image. A module keeps its place and its length: its stream is packed better
// than it was and filled up with zeros, so only sums change. In CBFS alone, a file may grow or move.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "flash/tree.hpp"

namespace dtdgen::flash {

// New bytes for a part of a run (see for_each_run).
struct Change {
  const Module* holder = nullptr;
  ByteView old_bytes;
  ByteView new_bytes;  // as many
};

struct PackedModule {
  const Module* module = nullptr;
  std::size_t size = 0;  // of its new stream
  std::size_t room = 0;
  bool has_moved = false;
};

struct ChangedRange {
  std::size_t offset = 0;
  std::size_t size = 0;
  std::string meaning;  // the module of the new image that it lies in
};

struct Repack {
  Bytes image;
  std::vector<PackedModule> packed;
  std::vector<ChangedRange> ranges;  // nearby ones are joined
};

using Progress = std::function<void(const Module& module, double share)>;

// What to do where dtdgen will not write, for the help of a finding.
constexpr std::string_view kWayOut =
    "take it out with 'dtdgen extract', patch that file, and put it back with the vendor's tool";

// Refuses with the code that belongs to the obstacle. `what` is the subject of the message.
[[noreturn]] void refuse_to_write(const std::string& file, const std::string& what, const Obstacle& obstacle,
                                  std::string help);

// Refuses a change that has an obstacle, and a module that does not fit. Before it returns, it reads the new image
// again and compares every module with what it should be.
Repack repack(const Tree& tree, std::span<const Change> changes, const Progress& progress = {});

}  // namespace dtdgen::flash
