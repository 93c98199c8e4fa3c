// Reading an EDID: who made the display, and every detailed timing of its base, CTA-861 and DisplayID blocks.
// Established and standard timings and CTA video codes only name modes of other standards, and are passed over.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "edid/edid_timing.hpp"
#include "support/bytes.hpp"
#include "support/finding.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

struct Edid {
  int version = 0;
  int revision = 0;
  EdidIdentity identity;           // without what is unset or invalid
  std::string name;                // the product name descriptor; always printable ASCII, as are the texts
  std::vector<std::string> texts;  // the plain text descriptors, where built-in panels give maker and part number
  bool is_digital = false;
  std::optional<Interface> interface;        // where a panel file has a name for it; DisplayPort counts as eDP
  std::optional<std::int64_t> colour_depth;  // in bits a pixel, where a panel file takes it
  std::vector<std::string> other_content;    // what else it states, beside timings, that a panel file has no place for
  SizeMm size;                               // in whole centimetres; 0 where it is not stated
  std::vector<std::string> extensions;       // the kind of each block that is there
  std::vector<EdidTiming> timings;
  // The first DTD. DisplayID's preferred timing comes before it where the base block has none, or only a stand-in.
  std::optional<std::size_t> preferred;
};

// Whether `bytes` start with an EDID's header.
bool is_edid(ByteView bytes);

// Refuses an incomplete base block and a version other than 1. Warns of wrong checksums and of missing blocks.
Edid decode_edid(ByteView bytes, const Place& place, Findings& findings);

// The name, or else the texts, or else the manufacturer and the product code. May be empty.
std::string title_of(const Edid& edid);

}  // namespace dtdgen
