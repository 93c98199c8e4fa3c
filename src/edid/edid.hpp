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
  bool has_stand_in = false;  // the first DTD is one that dtdgen wrote for a DisplayID timing; see stand_in.hpp
};

// How many of the first eight bytes are those of an EDID's header.
int right_header_bytes(ByteView bytes);

// Whether `bytes` start with an EDID's header, or are a base block with one or two wrong bytes in its header.
bool is_edid(ByteView bytes);

// Refuses an incomplete base block and a version other than 1. Warns of a damaged header, of wrong checksums and of
// missing blocks.
Edid decode_edid(ByteView bytes, const Place& place, Findings& findings);

// The manufacturer's id, even where its three characters are not letters.
std::string manufacturer_letters(ByteView base);

// Whether the image size of a timing fits the display size of the base block, by the rule of edid-decode.
bool sizes_agree(SizeMm image, SizeMm display);

// The size for a panel file: that of the timing, or the display's where the two disagree.
SizeMm size_of(const Edid& edid, const EdidTiming& timing);

// The name, or else the texts, or else the manufacturer and the product code. May be empty.
std::string title_of(const Edid& edid);

}  // namespace dtdgen
