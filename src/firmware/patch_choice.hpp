// What a patch of a flash image may write. Each of these refuses, with the way out, where that is nothing or unclear.
#pragma once

#include "firmware/patch_request.hpp"

namespace dtdgen {

struct UncompressedTable {
  TargetPtr target;
  const VideoPart* part = nullptr;  // that it lies in; null only where --at named another place
};

// For a request that adds code or runs it: refuses an image that has only standalone VBTs.
void require_rom_for_code(const Firmware& firmware, const PatchRequest& request);

// For a patch without a repack. `image` is the firmware's plain image. Bytes outside the video parts belong to other
// programs, however much they look like a timing, so only --at can choose those.
UncompressedTable choose_uncompressed_table(const Firmware& firmware, const Image& image, const PlaceChoice& choice);

// For a repack: the named parts, or else every part that has a panel table.
VideoParts choose_copies(const Firmware& firmware, const PatchRequest& request);

}  // namespace dtdgen
