// Small operations on UTF-8 text, and the escapes that keep a user's text from becoming markup.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace dtdgen {

std::string_view trim(std::string_view text);
std::string to_lower(std::string_view text);  // ASCII letters only
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(std::span<const std::string> parts, std::string_view separator);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);
// "1 line", "2 lines"
std::string counted(long long count, std::string_view noun);

bool is_digit_at(std::string_view text, std::size_t at);  // false past the end
bool is_utf8(std::string_view text);
// The word that `word` is most likely a misspelling of, or an empty view when none is close.
std::string_view nearest_word(std::string_view word, std::span<const std::string_view> known);

// One line of valid UTF-8 that is safe on a terminal: control characters and stray bytes become \xNN.
std::string printable(std::string_view text);
// printable(), cut to a length that suits a message, in single quotes.
std::string quote(std::string_view text);
// printable(), for the content or an attribute of an XML element.
std::string xml_escaped(std::string_view text);

}  // namespace dtdgen
