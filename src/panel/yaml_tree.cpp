#include "panel/yaml_tree.hpp"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <sstream>

#include "panel/yaml_text.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

class TreeBuilder : public YAML::EventHandler {
 public:
  TreeBuilder(std::string_view text, std::string file) : file_(std::move(file)) {
    for (std::size_t i = 0; i < text.size(); ++i) {
      if ((text[i] & 0xc0) == 0x80) continuation_bytes_.push_back(static_cast<int>(i));
    }
  }

  // yaml-cpp counts columns in bytes.
  [[nodiscard]] Position position_of(const YAML::Mark& mark) const {
    const auto before = [&](int offset) {
      return std::lower_bound(continuation_bytes_.begin(), continuation_bytes_.end(), offset);
    };
    return {mark.line + 1, mark.column + 1 - static_cast<int>(before(mark.pos) - before(mark.pos - mark.column))};
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // yaml-cpp 0.7 answers a stray comma with one empty document after another, all at the same place.
    if (mark.pos == document_.pos)
      refuse("yaml-syntax", {file_, position_of(mark)}, "this is not valid YAML: unexpected character");
    document_ = mark;
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // A lone "---" before or after the panel is an empty document, which says nothing.
    if (open_.empty()) return count(1, mark);
    open(YamlNode::Kind::null, mark, anchor);
    close();
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    open(YamlNode::Kind::scalar, mark, anchor).text = with_dashes_restored(value);
    close();
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (anchor >= anchors_.size() || anchors_[anchor].node == nullptr || open_.empty()) {
      refuse("yaml-syntax", {file_, position_of(mark)}, "this alias stands inside the value that it refers to");
    }
    count(anchors_[anchor].values, mark);
    check_depth(anchors_[anchor].depth, mark);
    attach(anchors_[anchor]);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(YamlNode::Kind::list, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(YamlNode::Kind::map, mark, anchor);
  }
  void OnMapEnd() override { close(); }

  YamlTree tree;

 private:
  struct Subtree {
    YamlNode* node = nullptr;
    YAML::anchor_t anchor = 0;
    int values = 1;
    int depth = 1;
  };

  void count(int values, const YAML::Mark& mark) {
    values_ += values;
    if (values_ <= kMostYamlValues) return;
    refuse("yaml-limit", {file_, position_of(mark)},
           fmt::format("the file holds more than {} values with its aliases expanded", kMostYamlValues));
  }

  void check_depth(int more, const YAML::Mark& mark) const {
    if (static_cast<int>(open_.size()) + more <= kMostYamlDepth) return;
    refuse("yaml-limit", {file_, position_of(mark)},
           fmt::format("values are nested more than {} levels deep", kMostYamlDepth));
  }

  YamlNode& open(YamlNode::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (open_.empty() && tree.root != nullptr) {
      refuse("yaml-documents", {file_, position_of(document_)},
             "a second YAML document starts here; a panel file holds one", "put each panel in a file of its own");
    }
    count(1, mark);
    check_depth(1, mark);
    YamlNode& node = tree.nodes.emplace_back(YamlNode{kind, position_of(mark)});
    open_.push_back({&node, anchor});
    return node;
  }

  void close() {
    const Subtree done = open_.back();
    open_.pop_back();
    if (done.anchor != YAML::NullAnchor) {
      anchors_.resize(std::max(anchors_.size(), done.anchor + 1));
      anchors_[done.anchor] = done;
    }
    if (open_.empty()) {
      tree.root = done.node;
    } else {
      attach(done);
    }
  }

  void attach(const Subtree& child) {
    Subtree& parent = open_.back();
    parent.node->children.push_back(child.node);
    parent.values += child.values;
    parent.depth = std::max(parent.depth, child.depth + 1);
  }

  std::string file_;
  std::vector<int> continuation_bytes_;
  std::vector<Subtree> open_;
  std::vector<Subtree> anchors_;
  YAML::Mark document_ = YAML::Mark::null_mark();
  int values_ = 0;
};

}  // namespace

YamlTree parse_yaml(std::string_view text, const std::string& file) {
  if (trim(text).starts_with("```")) {
    refuse("yaml-syntax", {file, {1, 1}}, "the file starts with a Markdown fence",
           "remove the lines that start with ```");
  }
  const std::string plain = with_plain_spaces(text);
  refuse_tab_indentation(plain, file);
  std::istringstream stream(with_dashes_hidden(plain));
  TreeBuilder builder(plain, file);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    refuse("yaml-syntax", {file, builder.position_of(error.mark)},
           fmt::format("this is not valid YAML: {}", printable(error.msg)),
           "check the indentation and the brackets, and put text that holds ': ' or starts with a symbol in quotes");
  }
  if (builder.tree.root == nullptr) {
    refuse("empty-file", {file, {1, 1}}, "the file is empty", "'dtdgen new 480x800' writes one to start from");
  }
  return std::move(builder.tree);
}

}  // namespace dtdgen
