// Writing changed modules back into their image. If it can, a module keeps its place and its length: it is compressed
// more tightly than it was and padded with zeros, so only checksums change. Else a CBFS or UEFI file grows or moves.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "flash/change.hpp"
#include "flash/tree.hpp"
#include "support/finding.hpp"

namespace dtdgen::flash {

struct CompressedModule {
  const Module* module = nullptr;
  std::size_t size = 0;  // of its new stream
  std::size_t room = 0;
  bool has_moved = false;  // with the file that it is or lies in
};

// A CBFS or UEFI file that has another length than before.
struct ResizedModule {
  const Module* module = nullptr;
  std::size_t size = 0;  // the new one, with its header
  bool has_moved = false;
  std::string place;  // the new one, as place_of() gives it
};

struct ChangedRange {
  std::size_t offset = 0;
  std::size_t size = 0;
  std::string meaning;  // the module of the new image that it lies in
};

struct Repack {
  Bytes image;
  std::vector<CompressedModule> compressed;
  std::vector<ResizedModule> resized;
  std::vector<ChangedRange> ranges;  // nearby ones are joined
};

// The refusal of a module that is too long for its place.
struct NoRoom : Failure {
  NoRoom(Finding its_finding, std::size_t bytes) : Failure(Kind::refused, std::move(its_finding)), missing(bytes) {}
  std::size_t missing;  // the bytes that it has too many; 0 where that is not known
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
