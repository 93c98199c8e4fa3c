#include "formats/scan/conditionals.hpp"

#include "support/finding.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

bool ends_in_comment(std::string_view line, bool in_comment) {
  for (std::size_t at = 0; at + 1 < line.size(); ++at) {
    const std::string_view mark = line.substr(at, 2);
    if (!in_comment && mark == "//") break;
    if (mark != (in_comment ? "*/" : "/*")) continue;
    in_comment = !in_comment;
    ++at;
  }
  return in_comment;
}

}  // namespace

std::vector<Interval> branches_by_line(std::string_view text) {
  const std::vector<std::string_view> lines = split(text, '\n');
  std::vector<Interval> branches = {{0, std::ssize(lines)}};
  std::vector<std::size_t> open = {0};
  std::vector<std::size_t> of_line = {0};
  bool in_comment = false;
  for (const std::string_view line : lines) {
    const std::int64_t number = std::ssize(of_line);
    const std::string_view word = !in_comment && trim(line).starts_with('#') ? trim(trim(line).substr(1)) : "";
    if ((word.starts_with("el") || word.starts_with("endif")) && open.size() > 1) {
      branches[open.back()].high = number - 1;
      open.pop_back();
    }
    if (word.starts_with("if") || word.starts_with("el")) {
      open.push_back(branches.size());
      branches.push_back({number, std::ssize(lines)});
    }
    of_line.push_back(open.back());
    in_comment = ends_in_comment(line, in_comment);
  }
  std::vector<Interval> by_line;
  by_line.reserve(of_line.size());
  for (const std::size_t index : of_line) by_line.push_back(branches[index]);
  return by_line;
}

void refuse_conditional(const std::string& file, int line) {
  refuse("ambiguous-value", {file, {line, 1}}, "the values depend on this #if, and the preprocessor is not run",
         "delete the branches that do not apply");
}

}  // namespace dtdgen
