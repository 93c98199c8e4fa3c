#include "formats/scan/dts_tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>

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

class DtsBuilder {
 public:
  explicit DtsBuilder(const std::string& file) : file_(file) {}

  void open(Tokens head, Position at) {
    const std::string name = head.empty() ? "" : dts_name(head, at);
    // Within one block a name cannot come twice, so there it is a second text that was pasted after the first.
    const bool adds = name == "/" || name.starts_with('&') || open_.back().is_again;
    const std::optional<std::size_t> known = adds ? find(name) : std::nullopt;
    const std::size_t index = known.value_or(nodes_.size());
    if (!known) {
      nodes_.push_back({.name = name, .at = at, .parent = open_.back().node});
      children_[{open_.back().node, name}] = index;
    }
    for (std::size_t i = 1; i < head.size(); ++i) {
      if (!head[i].is(":")) continue;
      nodes_[index].labels.push_back(head[i - 1].text);
      labelled_[head[i - 1].text] = index;
    }
    nodes_[index].is_closed = false;
    open_.push_back({index, known.has_value()});
  }

  void close() {
    nodes_[open_.back().node].is_closed = true;
    if (open_.size() > 1) open_.pop_back();
  }

  void add(Tokens head, Tokens value) {
    DtsProperty property{.value = value};
    property.name = dts_name(head, property.at);
    if (head.size() > 4 && head[1].is("delete") && head[3].is("node")) {
      if (const auto node = find(property.name)) nodes_[*node].is_deleted = true;
      return;
    }
    std::vector<DtsProperty>& properties = nodes_[open_.back().node].properties;
    if (properties.size() == kMostProperties)
      refuse("bad-value", {file_, property.at}, fmt::format("a node has more than {} properties", kMostProperties));
    if (head.size() > 4 && head[1].is("delete") && head[3].is("property")) {
      std::erase_if(properties, [&](const DtsProperty& old) { return old.name == property.name; });
    } else {
      properties.push_back(std::move(property));
    }
  }

  std::vector<DtsNode> finish() && {
    for (DtsNode& node : nodes_) {
      const DtsProperty* status = node.find("status");
      node.is_deleted = node.is_deleted || nodes_[node.parent].is_deleted;
      node.is_disabled = nodes_[node.parent].is_disabled ||
                         (status != nullptr && !status->value.empty() && !status->value[0].text.starts_with("ok"));
    }
    return std::move(nodes_);
  }

 private:
  // "&label", or the name of a child of the open node.
  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const {
    std::optional<std::size_t> found;
    if (name.starts_with('&')) {
      if (const auto node = labelled_.find(std::string_view(name).substr(1)); node != labelled_.end())
        found = node->second;
    } else if (const auto child = children_.find({open_.back().node, name}); child != children_.end()) {
      found = child->second;
    }
    return found && !nodes_[*found].is_deleted ? found : std::nullopt;
  }

  struct OpenNode {
    std::size_t node = 0;
    bool is_again = false;
  };

  const std::string& file_;
  std::vector<DtsNode> nodes_ = {{.at = {1, 1}, .is_closed = true}};
  std::vector<OpenNode> open_ = {{}};
  std::map<std::pair<std::size_t, std::string>, std::size_t> children_;  // by parent and name
  std::map<std::string_view, std::size_t> labelled_;
};

}  // namespace

const DtsProperty* DtsNode::find(std::string_view property) const {
  const auto found = std::find_if(properties.rbegin(), properties.rend(),
                                  [&](const DtsProperty& other) { return other.name == property; });
  return found == properties.rend() ? nullptr : &*found;
}

std::vector<DtsNode> dts_nodes_of(Tokens tokens, const std::string& file) {
  DtsBuilder tree(file);
  std::size_t start = 0;
  std::size_t equals = 0;  // of the statement from `start` on, where it is not before that
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    if (token.is("=") && equals <= start) equals = i;
    const bool in_value = equals > start;
    if (token.is("{") && !in_value) {
      tree.open(tokens.subspan(start, i - start), token.at);
    } else if (token.is("}") && !in_value) {
      tree.close();
    } else if (!token.is(";")) {
      continue;
    } else if (i > start) {
      tree.add(tokens.subspan(start, (in_value ? equals : i) - start),
               in_value ? tokens.subspan(equals + 1, i - equals - 1) : Tokens{});
    }
    start = i + 1;
  }
  return std::move(tree).finish();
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
