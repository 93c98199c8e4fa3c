#include "formats/scan/dts_tree.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/scan/c_text.hpp"

namespace dtdgen {
namespace {

// Far beyond any real tree. They bound the work that each timing node spends on the nodes around it.
constexpr std::size_t kMostProperties = 4096;
constexpr std::size_t kMostValueTokens = 256;

// The tokeniser parts "hback-porch" into three. Joins the tokens that touch at the end of `head`.
std::string dts_name(Tokens head, Position& at) {
  std::size_t first = head.size() - 1;
  const auto touches_next = [&](std::size_t i) { return head[i].text.end() == head[i + 1].text.begin(); };
  while (first > 0 && !head[first - 1].is(":") && touches_next(first - 1)) --first;
  at = head[first].at;
  std::string name;
  for (const Token& token : head.subspan(first)) name += token.text;
  return name;
}

DtsNode opened_node(Tokens head, Position brace, std::size_t parent) {
  DtsNode node{.at = brace, .parent = parent};
  if (!head.empty()) node.name = dts_name(head, node.at);
  for (std::size_t i = 1; i < head.size(); ++i) {
    if (head[i].is(":")) node.labels.push_back(head[i - 1].text);
  }
  return node;
}

}  // namespace

const DtsProperty* DtsNode::find(std::string_view property) const {
  const auto found = std::find_if(properties.rbegin(), properties.rend(),
                                  [&](const DtsProperty& other) { return other.name == property; });
  return found == properties.rend() ? nullptr : &*found;
}

std::vector<DtsNode> dts_nodes_of(Tokens tokens, const std::string& file) {
  std::vector<DtsNode> nodes = {{.at = {1, 1}, .is_closed = true}};
  std::size_t current = 0;
  std::size_t start = 0;
  std::size_t equals = 0;  // of the statement from `start` on, where it is not before that
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    if (token.is("=") && equals <= start) equals = i;
    const bool in_value = equals > start;
    if (token.is("{") && !in_value) {
      nodes.push_back(opened_node(tokens.subspan(start, i - start), token.at, current));
      current = nodes.size() - 1;
    } else if (token.is("}") && !in_value) {
      nodes[current].is_closed = true;
      current = nodes[current].parent;
    } else if (!token.is(";")) {
      continue;
    } else if (i > start) {
      DtsProperty property{.value = in_value ? tokens.subspan(equals + 1, i - equals - 1) : Tokens{}};
      property.name = dts_name(tokens.subspan(start, (in_value ? equals : i) - start), property.at);
      if (nodes[current].properties.size() == kMostProperties) {
        refuse("bad-value", {file, property.at}, fmt::format("a node has more than {} properties", kMostProperties));
      }
      nodes[current].properties.push_back(std::move(property));
    }
    start = i + 1;
  }
  return nodes;
}

std::vector<Stated> cells_of(const DtsProperty& property, const std::string& file) {
  std::vector<Stated> cells;
  bool is_inside = false;
  Tokens rest = property.value;
  while (!rest.empty() && rest.size() <= kMostValueTokens) {
    std::size_t size = 1;
    if (rest[0].is(is_inside ? ">" : "<")) {
      is_inside = !is_inside;
    } else if (is_inside) {
      for (int depth = rest[0].is("(") ? 1 : 0; depth > 0 && size < rest.size(); ++size) {
        depth += rest[size].is("(") ? 1 : rest[size].is(")") ? -1 : 0;
      }
      cells.push_back(evaluate(rest.first(size), {}, property.name, file));
    } else if (!rest[0].is(",")) {
      break;
    }
    rest = rest.subspan(size);
  }
  if (is_inside || !rest.empty() || cells.empty()) {
    refuse(
        "bad-value", {file, property.at},
        fmt::format("{0} must be numbers in angle brackets and end in a semicolon, as in '{0} = <1>;'", property.name));
  }
  return cells;
}

}  // namespace dtdgen
