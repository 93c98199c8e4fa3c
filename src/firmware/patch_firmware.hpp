// The main job: a panel into a firmware file. Either the one table that is not compressed is patched, or with a
// repack every copy in a flash image.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "firmware/patch_table.hpp"
#include "flash/repack.hpp"

namespace dtdgen {

struct PatchResult {
  enum class Outcome {
    refused,     // the job stopped; `tables` has what was done by then
    failed,      // the last of `tables` was planned in full, and did not pass its checks
    successful,  // `file` may be written
  };
  Outcome outcome = Outcome::refused;
  Bytes file;
  std::vector<PatchedTable> tables;     // one for each group of identical copies
  bool is_repack = false;               // false also where one was asked for, but the file is a ROM or a VBT alone
  std::optional<flash::Repack> repack;  // without its image, which is `file`

  // What `tables` and `repack` point into. Both are views of the input's bytes, and may be null.
  std::unique_ptr<const Firmware> firmware;
  std::unique_ptr<const Image> plain_image;
};

// Whatever is wrong with the input or the request is an error in `findings`, and the outcome is then not successful.
PatchResult patch_firmware(ByteView bytes, const std::string& file, const PatchRequest& request, const Datasheet& sheet,
                           Findings& findings, const flash::Progress& progress = {});

}  // namespace dtdgen
