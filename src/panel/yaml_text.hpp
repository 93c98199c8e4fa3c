// Things that people type which YAML does not allow, handled before the parser sees them.
#pragma once

#include <string>
#include <string_view>

namespace dtdgen {

// Text pasted from a web page or a PDF has no-break spaces. Those in the indentation and after a colon become spaces.
std::string with_plain_spaces(std::string_view text);

// Refuses the first line that is indented with a tab. Text in a block scalar may hold tabs.
void refuse_tab_indentation(std::string_view text, const std::string& file);

// To YAML a lone "-" starts a list item; in "polarity: -" or "[2, -, 200]" it is meant as a value. The first function
// swaps such a dash for a character that decode_text() never lets through, so no position changes; the second swaps
// it back in a parsed value.
std::string with_dashes_hidden(std::string_view text);
std::string with_dashes_restored(std::string value);

}  // namespace dtdgen
