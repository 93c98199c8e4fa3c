// The one place where a user's text file becomes UTF-8.
#pragma once

#include <string>

#include "support/bytes.hpp"
#include "support/finding.hpp"

namespace dtdgen {

// A PDF's symbols, a terminal's colours and a tool's dump of raw bytes leave a few control characters in a text.
enum class StrayControls { refuse, blank };

// Returns valid UTF-8 with "\n" line ends and no byte-order mark. Takes UTF-8, UTF-16 and UTF-32, with or without
// a mark; anything else is read as Windows-1252, with a note. Refuses binary data and broken Unicode.
std::string decode_text(ByteView bytes, const std::string& file, Findings& findings,
                        StrayControls strays = StrayControls::refuse);

}  // namespace dtdgen
