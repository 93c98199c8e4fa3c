// The families of system BIOS. Each is one reader here, and one entry of kFamilies in tree.cpp.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flash/module.hpp"

namespace dtdgen::flash {

struct Family {
  std::string name;
  std::vector<Module> modules = {};
  // For the firmware as a whole, as in Module.
  std::optional<Obstacle> obstacle = {};
  std::size_t loose_end = 0;
  bool keeps_byte_sum = false;
};

// Each is empty where the content of `firmware` shows no sign of its family.
std::optional<Family> read_cbfs(const Module& firmware);
std::optional<Family> read_uefi(const Module& firmware);
std::optional<Family> read_award(const Module& firmware);
std::optional<Family> read_ami(const Module& firmware);
std::optional<Family> read_phoenix(const Module& firmware);

// The UEFI volumes of files that lie anywhere in a module's content: an `open` for modules of raw data.
std::vector<Module> find_volumes(Module& holder);

}  // namespace dtdgen::flash
