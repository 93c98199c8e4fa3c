// YAML text as a plain tree with positions. yaml-cpp's own nodes would hide duplicate keys, guess types, follow
// aliases without limit and cost more than the parsing, so the tree is built from its parser's events.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "support/finding.hpp"

namespace dtdgen {

constexpr int kMostYamlDepth = 32;
constexpr int kMostYamlValues = 20'000;  // with every alias counted as what it stands for

struct YamlNode {
  enum class Kind { null, scalar, list, map };
  Kind kind = Kind::null;
  Position at;
  std::string text = {};                       // of a scalar, never converted
  std::vector<const YamlNode*> children = {};  // of a list; of a map, keys and values in turn
};

struct YamlTree {
  std::deque<YamlNode> nodes;
  const YamlNode* root = nullptr;
};

// `text` is decode_text()'s. Refuses a syntax error, tabs as indentation, an empty file, a second document and
// anything past the limits.
YamlTree parse_yaml(std::string_view text, const std::string& file);

}  // namespace dtdgen
