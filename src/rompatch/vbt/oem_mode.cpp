#include "rompatch/vbt/oem_mode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rompatch/vbt/fields.hpp"

namespace dtdgen {
namespace {

// Linux, intel_vbt_defs.h: struct bdb_oem_custom and struct oem_mode.
namespace bdb_oem_custom {
constexpr std::size_t kNumEntries = 0;
constexpr std::size_t kEntrySize = 1;
constexpr std::size_t kModes = 2;
}  // namespace bdb_oem_custom

namespace oem_mode {
constexpr std::size_t kEnableFlags = 0;
constexpr std::size_t kDisplayFlags = 1;
constexpr std::size_t kXRes = 2;
constexpr std::size_t kYRes = 4;
constexpr std::size_t kColorDepth = 6;
constexpr std::size_t kRefreshRate = 7;
constexpr std::size_t kDtd = 8;
constexpr std::size_t kDisplayFlags2 = kDtd + kDtdSize;  // from BDB 217 on
constexpr std::size_t kShortSize = kDisplayFlags2;
constexpr std::size_t kLongSize = kDisplayFlags2 + 2;
}  // namespace oem_mode

constexpr std::uint8_t kInVbiosAndDriver = 0x03;
constexpr std::uint8_t kInGop = 0x04;
constexpr int kFirstGopModeVersion = 207;
constexpr std::uint8_t kBuiltInPanel = 0x08;  // in the display flags
constexpr std::uint8_t kAllDepths = 0x07;
constexpr int kHighestOemRefreshHz = 255;
constexpr const char* kWithoutOemMode = "leave out --add-mode and --portrait-boot, which need one";

}  // namespace

std::vector<OemMode> read_oem_modes(ByteView file, const VbtBlock* block) {
  const ByteView data = data_of(file, block);
  std::vector<OemMode> modes;
  if (data.size() < bdb_oem_custom::kModes) return modes;
  const std::size_t count = data[bdb_oem_custom::kNumEntries];
  const std::size_t size = data[bdb_oem_custom::kEntrySize];
  if (size < oem_mode::kShortSize) return modes;
  for (std::size_t at = bdb_oem_custom::kModes; modes.size() < count && holds(data, at, size); at += size) {
    modes.push_back({.index = static_cast<int>(modes.size()),
                     .offset = block->offset + at,
                     .size = size,
                     .flags = data[at + oem_mode::kEnableFlags],
                     .resolution = {read_u16(data, at + oem_mode::kXRes), read_u16(data, at + oem_mode::kYRes)},
                     .refresh_hz = data[at + oem_mode::kRefreshRate],
                     .dtd = decode_dtd(data.subspan(at + oem_mode::kDtd))});
  }
  return modes;
}

std::size_t choose_oem_entry(const std::vector<OemMode>& modes, Resolution size, std::optional<int> replaced,
                             const std::string& file) {
  if (modes.empty()) refuse("no-room", {file}, "the VBT has no table of OEM modes (block 20)", kWithoutOemMode);
  auto entry =
      std::ranges::find_if(modes, [&](const OemMode& mode) { return mode.flags != 0 && mode.resolution == size; });
  if (entry == modes.end() && replaced) entry = std::ranges::find(modes, *replaced, &OemMode::first_vesa_number);
  if (entry == modes.end()) entry = std::ranges::find_if(modes, [](const OemMode& mode) { return mode.flags == 0; });
  if (entry == modes.end())
    refuse("no-room", {file}, fmt::format("all {} OEM modes of block 20 are in use", modes.size()), kWithoutOemMode);
  return static_cast<std::size_t>(entry - modes.begin());
}

void write_oem_mode(ByteView file, int bdb_version, const Panel& panel, OemMode& mode, std::vector<Edit>& edits) {
  const double hz = std::round(refresh_hz(panel.native));
  if (hz > kHighestOemRefreshHz) {
    refuse("no-room", panel.sheet.place_of_clock(),
           fmt::format("the refresh is {} Hz; an OEM mode holds at most {}", hz, kHighestOemRefreshHz),
           kWithoutOemMode);
  }
  const SizeMm size = panel.sheet.size_mm.value_or(SizeMm{});
  mode.flags = kInVbiosAndDriver | (bdb_version >= kFirstGopModeVersion ? kInGop : 0);
  mode.resolution = active_size(panel.native);
  mode.dtd = as_dtd(panel.native, size);
  mode.refresh_hz = static_cast<int>(hz);

  const bool is_long = mode.size >= oem_mode::kLongSize;
  Bytes entry(is_long ? oem_mode::kLongSize : oem_mode::kShortSize);
  entry[oem_mode::kEnableFlags] = mode.flags;
  entry[oem_mode::kDisplayFlags] = kBuiltInPanel;
  write_uint(entry, oem_mode::kXRes, 2, mode.resolution.width);
  write_uint(entry, oem_mode::kYRes, 2, mode.resolution.height);
  entry[oem_mode::kColorDepth] = kAllDepths;
  write_uint(entry, oem_mode::kRefreshRate, 1, mode.refresh_hz);
  std::ranges::copy(encode_dtd(panel.native, size), &entry[oem_mode::kDtd]);
  if (is_long) write_uint(entry, oem_mode::kDisplayFlags2, 2, kBuiltInPanel);
  add_edit(edits, file, mode.offset, entry, fmt::format("OEM mode {}", mode.index));
}

}  // namespace dtdgen
