#include "rompatch/resident/room.hpp"

#include <algorithm>

#include "rompatch/chip.hpp"
#include "rompatch/resident/code.hpp"

namespace dtdgen {
namespace {

// A logo takes all the room that it is given, so it stays further from the ROM's last table.
constexpr std::size_t kGapBeforeSplash = 32;

bool has_oem_mode_to_spare(const ParsedVbt& vbt, const std::optional<ResidentCode>& old) {
  return std::ranges::any_of(vbt.panels.oem_modes, [&](const OemMode& mode) {
    return mode.flags == 0 || (old && mode.first_vesa_number() == old->oem_modes[0]);
  });
}

// All that the code needs but room.
bool suits_resident_code(const Image& image, const OptionRom& rom) {
  if (!rom.is_x86() || rom.is_truncated() || rom.length > kLongestHostRom) return false;
  const ByteView bytes = slice(image.bytes, rom.offset, rom.length);
  if (!near_jump_target(bytes, kPostJumpAt) || !near_jump_target(bytes, kInt10JumpAt)) return false;
  return takes_added_mode(image, rom);
}

}  // namespace

bool takes_added_mode(const Image& image, const OptionRom& rom) {
  const auto old = find_resident_code(image.bytes, rom);
  return std::ranges::any_of(image.vbts, [&](const ParsedVbt& vbt) {
    return rom.contains(vbt.header.offset) && !vbt.panels.slots.empty() && has_oem_mode_to_spare(vbt, old) &&
           device_of(rom, &vbt.header);
  });
}

Bytes stock_bytes(const Image& image, const OptionRom& rom) {
  const ByteView present = slice(image.bytes, rom.offset, rom.length);
  Bytes bytes(present.begin(), present.end());
  if (const auto old = find_resident_code(image.bytes, rom)) {
    std::fill_n(&bytes[old->offset], old->size, 0);
    std::ranges::copy(near_distance(kPostJumpAt, old->stock_post), &bytes[kPostJumpAt + 1]);
  }
  return bytes;
}

std::size_t free_tail(const Image& image, const OptionRom& rom) {
  const Bytes bytes = stock_bytes(image, rom);
  const auto last_used = std::find_if(bytes.rbegin() + 1, bytes.rend(), [](std::uint8_t byte) { return byte != 0; });
  auto used = static_cast<std::size_t>(bytes.rend() - last_used);
  for (const ParsedVbt& vbt : image.vbts) {
    if (rom.contains(vbt.header.offset)) used = std::max(used, vbt.header.offset - rom.offset + vbt.header.size);
  }
  const std::size_t checksum_at = bytes.size() - 1;
  return checksum_at - std::min(used, checksum_at);
}

std::size_t splash_overhead() {
  return kGapBeforeSplash + size_of(ResidentBuild::splash) + kLogoHeaderSize;
}

std::size_t room_for_logo(const Image& image, const OptionRom& rom) {
  return std::max(free_tail(image, rom), splash_overhead()) - splash_overhead();
}

bool takes_portrait_boot(const Image& image, const OptionRom& rom) {
  return suits_resident_code(image, rom) && free_tail(image, rom) >= size_of(ResidentBuild::small) + kLeastGap;
}

bool takes_portrait_boot(const Target& target) {
  return target.rom != nullptr && takes_portrait_boot(target.image, *target.rom);
}

}  // namespace dtdgen
