// The files of a UEFI volume (Platform Initialization Specification, volume 3). Free space follows the last one.
//
//   0 GUID   16 u8 header checksum   17 u8 data checksum   18 u8 type   19 u8 attributes   20 u24 length   23 u8 state
#pragma once

#include <vector>

#include "flash/module.hpp"

namespace dtdgen::flash {

constexpr std::size_t kFileAlignment = 8;

// The volume's content starts with its first file.
std::vector<Module> read_uefi_files(Module& volume);

// Where the free space starts in `content`, which is the volume's or a changed copy of it.
std::size_t free_space_at(const Module& volume, ByteView content);

}  // namespace dtdgen::flash
