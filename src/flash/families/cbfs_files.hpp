// The files of a CBFS area (coreboot's cbfs_serialized.h). They are 64-byte aligned, big-endian, and have no checksums:
//
//   0 "LARCHIVE"   8 u32 data length   12 u32 type   16 u32 offset of the attributes   20 u32 offset of the data
//   24 name
//
// An attribute is a u32 tag, a u32 length and a body.
#pragma once

#include <string_view>
#include <vector>

#include "flash/module.hpp"

namespace dtdgen::flash {

constexpr std::string_view kCbfsMagic = "LARCHIVE";
constexpr std::size_t kCbfsAlignment = 64;

// No file moves in an area that has another alignment.
std::vector<Module> read_cbfs_files(ByteView area, bool is_aligned_as_usual);

// An `open` for a payload: its segments, which are compressed one by one.
std::vector<Module> read_payload_segments(Module& payload);
// An `open` for a stage from before coreboot 4.14, which has its compression in a header of its own.
std::vector<Module> read_legacy_stage(Module& stage);
// An `open` for other data.
std::vector<Module> open_cbfs_data(Module& holder);

// Sets the module's codec from coreboot's number for it, or says why the module is not read.
void set_cbfs_codec(Module& module, std::size_t method);

std::uint32_t read_big(ByteView bytes, std::size_t offset);
void write_big(WritableBytes bytes, std::size_t offset, std::size_t value);
// Up to the first zero.
std::string_view name_in(ByteView bytes);

}  // namespace dtdgen::flash
