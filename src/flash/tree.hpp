// Reading a flash image: its wrappers, its family, and every module, decompressed.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "flash/module.hpp"
#include "support/files.hpp"
#include "support/finding.hpp"

namespace dtdgen::flash {

// An image past one of these, or past kMostModules, is refused, by its headers and before the memory is taken.
constexpr std::size_t kMostDecompressedBytes = 256 * kMiB;  // of all modules together
constexpr std::size_t kMostNesting = 32;

// A file that ends before the last region of its flash descriptor does.
struct ShortDump {
  std::size_t size = 0;
  std::size_t stated_size = 0;
  bool lacks_bios = false;  // all of the BIOS region, or its end
};

struct Tree {
  std::string file;                   // for messages
  std::string family;                 // "coreboot", "UEFI", "AMI 7"; empty if none was recognised
  std::vector<std::string> wrappers;  // "capsule", "flash descriptor"; from the outside in
  std::optional<ShortDump> short_dump;
  std::deque<Module> modules;  // the first is the file; they point to each other and into its bytes

  Tree() = default;
  Tree(Tree&&) = default;
  Tree(const Tree&) = delete;
  [[nodiscard]] const Module& root() const { return modules.front(); }
};

// Any bytes will do: a file of no known family is one module. Damage is noted in the modules that it affects.
Tree read_tree(ByteView bytes, const std::string& file, std::size_t most_decompressed = kMostDecompressedBytes);

// Warns if the tree is of a ShortDump.
void warn_of_short_dump(const Tree& tree, Findings& findings);

// Calls `visit` for each run of content that lies in no further module, in the order of the image.
void for_each_run(const Module& module, const std::function<void(const Module& holder, ByteView run)>& visit);

// The innermost module that holds the byte at `offset` of this one's content, as it lies there.
const Module& module_at(const Module& module, std::size_t offset);

// The innermost compressed module that this is or lies in, or null.
const Module* compressed_around(const Module& module);

// Why `bytes` of a run cannot be written back, if they cannot. A hash or signature is named before anything else.
std::optional<Obstacle> obstacle_to(const Module& holder, ByteView bytes);

}  // namespace dtdgen::flash
