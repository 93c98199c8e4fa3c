// Devicetree source as a flat list of nodes. As for dtc, a later "&label { }" or "/ { }" adds to the node that the text
// has already. Nothing is included, and the preprocessor is not run.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/scan/tokens.hpp"

namespace dtdgen {

struct DtsProperty {
  std::string name;
  Position at;
  Tokens value;         // between "=" and ";"
  int conditional = 0;  // the line of an #if that decides whether its node has it, or 0
};

struct DtsNode {
  std::string name;
  std::vector<std::string_view> labels;
  Position at;
  std::size_t parent = 0;
  bool is_closed = false;
  bool is_deleted = false;   // by /delete-node/, itself or with a node around it
  bool is_disabled = false;  // by its status, likewise
  int conditional = 0;       // the line of an #if that decides whether it is in its parent, or 0
  int maybe_deleted = 0;     // that of one that decides whether it is deleted, or 0
  std::vector<DtsProperty> properties = {};

  // The last of that name, as it overrides the others. Null where there is none.
  [[nodiscard]] const DtsProperty* find(std::string_view property) const;
};

// Node 0 stands for the text itself: it is its own parent, and has the properties that were pasted without a node.
// `tokens` are those of `text`.
std::vector<DtsNode> dts_nodes_of(Tokens tokens, std::string_view text, const std::string& file);

// The numbers of "<1 2 (3 + 4)>" or "<1>, <2>". Refuses any other value.
std::vector<Stated> cells_of(const DtsProperty& property, const std::string& file);

}  // namespace dtdgen
