// The fields that a patch of a VBT writes, as the report shows them and as the result is checked against them.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "rompatch/image.hpp"
#include "rompatch/plan.hpp"

namespace dtdgen {

// Which of the VBT's structures a patch writes.
struct WrittenParts {
  std::size_t slot = 0;
  bool has_dtd = false;      // block 42
  bool has_generic = false;  // block 58
  std::optional<std::size_t> oem_mode;
  PatchOptions options;
  std::vector<std::pair<PanelLink, Settings>> settings = {};
};

// What `vbt` holds in those structures, without the panel's settings.
std::vector<NamedFields> written_fields(const ParsedVbt& vbt, const WrittenParts& written);

// The same for the VBT at `offset` of a file, followed by one group for each entry of `written.settings`.
std::vector<NamedFields> read_written_fields(ByteView file, std::size_t offset, const WrittenParts& written);

}  // namespace dtdgen
