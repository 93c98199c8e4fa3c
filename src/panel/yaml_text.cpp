#include "panel/yaml_text.hpp"

#include <algorithm>

#include "support/finding.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr char kHiddenDash = '\x1a';
constexpr std::size_t kNone = std::string_view::npos;

// "notes: |" or "notes: >-"
bool starts_block_scalar(std::string_view line) {
  line = trim(line.substr(0, line.find(" #")));
  const std::size_t last = line.find_last_not_of("+-0123456789");
  return last != kNone && (line[last] == '|' || line[last] == '>');
}

}  // namespace

std::string with_plain_spaces(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\u00a0";
  std::string plain;
  bool is_structure = true;
  for (std::size_t at = 0; (at = text.find(kNoBreakSpace)) != kNone; text.remove_prefix(at + kNoBreakSpace.size())) {
    const std::size_t before = text.substr(0, at).find_last_not_of(' ');
    if (before != kNone) is_structure = text[before] == '\n' || text[before] == ':';
    plain.append(text.substr(0, at)).append(is_structure ? " " : kNoBreakSpace);
  }
  return plain.append(text);
}

void refuse_tab_indentation(std::string_view text, const std::string& file) {
  if (text.find('\t') == kNone) return;
  int number = 0;
  std::size_t block_indent = kNone;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    const std::string_view content = trim(line);
    if (content.empty() || content.front() == '#') continue;
    const std::size_t spaces = line.find_first_not_of(' ');
    if (block_indent != kNone && spaces > block_indent) continue;
    if (line[spaces] == '\t') {
      refuse("yaml-tab", {file, {number, static_cast<int>(spaces) + 1}},
             "this line is indented with a tab, which YAML does not allow", "indent with spaces");
    }
    block_indent = starts_block_scalar(line) ? spaces : kNone;
  }
}

std::string with_dashes_hidden(std::string_view text) {
  std::string hidden(text);
  for (std::size_t dash = text.find('-', 1); dash != kNone; dash = text.find('-', dash + 1)) {
    const std::size_t before = text.find_last_not_of(" \t", dash - 1);
    const std::size_t after = text.find_first_not_of(" \t", dash + 1);
    if (before == kNone) continue;
    const bool follows_opening =
        std::string_view(":,[").find(text[before]) != kNone || (text[before] == '-' && before + 1 < dash);
    const bool ends_value = after == kNone || std::string_view("\n,]}#").find(text[after]) != kNone;
    if (follows_opening && ends_value) hidden[dash] = kHiddenDash;
  }
  return hidden;
}

std::string with_dashes_restored(std::string value) {
  std::replace(value.begin(), value.end(), kHiddenDash, '-');
  return value;
}

}  // namespace dtdgen
