#include "formats/scan/dts_tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>

#include "formats/scan/c_text.hpp"
#include "formats/scan/conditionals.hpp"
#include "support/text.hpp"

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
  DtsBuilder(std::string_view text, const std::string& file)
      : branches_(branches_by_line(text)),
        is_one_file_(mentions(text, "/dts-v1/") || mentions(text, "#include")),
        file_(file) {}

  void open(Tokens head, Position at) {
    const std::string name = head.empty() ? "" : dts_name(head, at);
    // Within one block a name cannot come twice, so there it is a second text that was pasted after the first.
    const bool adds = name == "/" || name.starts_with('&') || open_.back().is_again;
    const std::optional<std::size_t> known = adds ? find(name, at) : std::nullopt;
    const std::size_t index = known.value_or(nodes_.size());
    if (!known) {
      const std::size_t parent = open_.back().node;
      nodes_.push_back({.name = name, .at = at, .parent = parent, .conditional = conditional_in(parent, at)});
      children_[{parent, name}] = index;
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
    const bool deletes = head.size() > 4 && head[1].is("delete");
    if (property.name == "/dts-v1/") {  // another file starts
      children_.clear();
      labelled_.clear();
    } else if (deletes && head[3].is("node")) {
      delete_node(property.name, property.at);
    } else {
      property.conditional = conditional_in(open_.back().node, property.at);
      if (deletes) return delete_property(property);
      add_property(std::move(property));
    }
  }

  std::vector<DtsNode> finish() && {
    for (DtsNode& node : nodes_) {
      const DtsNode& parent = nodes_[node.parent];
      const DtsProperty* status = node.find("status");
      node.is_deleted = node.is_deleted || parent.is_deleted;
      node.maybe_deleted = std::max(node.maybe_deleted, parent.maybe_deleted);
      node.is_disabled = parent.is_disabled || (status != nullptr && status->conditional == 0 &&
                                                !status->value.empty() && !status->value[0].text.starts_with("ok"));
    }
    return std::move(nodes_);
  }

 private:
  [[nodiscard]] Interval branch_at(Position at) const { return branches_.at(static_cast<std::size_t>(at.line)); }

  // The #if that decides on what stands at `at`, but not on that node.
  [[nodiscard]] int conditional_in(std::size_t node, Position at) const {
    const Interval branch = branch_at(at);
    return node != 0 && branch.contains(nodes_[node].at.line) ? 0 : static_cast<int>(branch.low);
  }

  void add_property(DtsProperty property) {
    std::vector<DtsProperty>& properties = nodes_[open_.back().node].properties;
    if (properties.size() == kMostProperties)
      refuse("bad-value", {file_, property.at}, fmt::format("a node has more than {} properties", kMostProperties));
    properties.push_back(std::move(property));
  }

  void delete_property(const DtsProperty& deletion) {
    std::vector<DtsProperty>& properties = nodes_[open_.back().node].properties;
    for (DtsProperty& old : properties) {
      if (old.name == deletion.name) old.conditional = deletion.conditional;
    }
    if (deletion.conditional == 0)
      std::erase_if(properties, [&](const DtsProperty& old) { return old.name == deletion.name; });
  }

  void delete_node(const std::string& name, Position at) {
    const std::optional<std::size_t> node = find(name, at);
    if (!node) return;
    nodes_[*node].maybe_deleted = conditional_in(*node, at);
    nodes_[*node].is_deleted = nodes_[*node].maybe_deleted == 0;
  }

  [[nodiscard]] std::optional<std::size_t> child_of(std::size_t parent, std::string_view name) const {
    const auto child = children_.find({parent, std::string(name)});
    return child == children_.end() ? std::nullopt : std::optional(child->second);
  }

  // "&label", "&{/path}", or the name of a child of the open node. One in another branch of an #if does not count.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name, Position at) const {
    std::optional<std::size_t> found;
    if (name.starts_with("&{/") && name.ends_with('}')) {
      found = child_of(0, "/");
      for (const std::string_view step : split(name.substr(3, name.size() - 4), '/')) {
        if (found && !step.empty()) found = child_of(*found, step);
      }
    } else if (name.starts_with('&') && labelled_.contains(name.substr(1))) {
      found = labelled_.at(name.substr(1));
    }
    if (!found && (is_one_file_ || !name.starts_with('&'))) found = child_of(open_.back().node, name);
    if (!found || nodes_[*found].is_deleted) return std::nullopt;
    const Position its = nodes_[*found].at;
    return branch_at(at).contains(its.line) || branch_at(its).contains(at.line) ? found : std::nullopt;
  }

  struct OpenNode {
    std::size_t node = 0;
    bool is_again = false;
  };

  std::vector<Interval> branches_;
  bool is_one_file_;  // else two blocks for a label that it lacks may be two examples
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

std::vector<DtsNode> dts_nodes_of(Tokens tokens, std::string_view text, const std::string& file) {
  DtsBuilder tree(text, file);
  bool in_path = false;
  std::size_t start = 0;
  std::size_t equals = 0;  // of the statement from `start` on, where it is not before that
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    if (token.is("=") && equals <= start) equals = i;
    const bool in_value = equals > start;
    // The braces of "&{/path}" open no node.
    if (token.is("{") && i > 0 && tokens[i - 1].is("&")) in_path = true;
    if (in_path && !token.is(";")) {
      in_path = !token.is("}");
      continue;
    }
    in_path = false;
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
        if (rest[size].is("(")) ++depth;
        if (rest[size].is(")")) --depth;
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
