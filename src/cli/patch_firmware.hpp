// `patch` on a whole file: the one table that lies there as it is, or with --repack every copy in a flash image.
#pragma once

#include <optional>
#include <string>

#include "cli/patch_table.hpp"

namespace dtdgen {

// Returns the new file, and puts the report into the session. The file must not be written if the findings have an
// error. Empty after one that leaves nothing to report.
std::optional<Bytes> patch_firmware(ByteView bytes, const std::string& file, const Arguments& arguments,
                                    const PatchRequest& request, const Datasheet& sheet, Session& session);

}  // namespace dtdgen
