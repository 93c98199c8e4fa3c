// Matching the keys of a YAML map to the keys that the panel file knows.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "panel/yaml_tree.hpp"
#include "support/finding.hpp"

namespace dtdgen {

struct Key {
  std::string_view name;
  std::string_view aliases = {};  // folded, with a space on each side of each: " hfp thfp "
};

inline constexpr auto kBooleans = std::to_array<Key>({{"false", " no off 0 "}, {"true", " yes on 1 "}});

// A key or a word as it is compared: in lower case, without "_", "-" and spaces.
std::string folded(std::string_view word);

// The index of the key that `written` spells, in any case and with any of those separators.
std::optional<std::size_t> find_key(std::span<const Key> keys, std::string_view written);
// "min, typ, max"
std::string names_of(std::span<const Key> keys);

// The entries of one map, by known key. Merge keys ("<<") are followed. An unknown key and a key that is given
// twice are reported; one that starts with "x-" or "." only holds anchors or the user's own data, and is passed over.
class Entries {
 public:
  struct Entry {
    const YamlNode* key = nullptr;
    const YamlNode* value = nullptr;
    bool is_misspelt = false;  // an unknown key, already reported, was probably meant as this one
  };

  // `owner` names the map in messages.
  Entries(const YamlNode& map, std::span<const Key> keys, std::string_view owner, const std::string& file,
          Findings& findings);

  // `name` is one of the keys' names.
  [[nodiscard]] const Entry& operator[](std::string_view name) const;

 private:
  std::span<const Key> keys_;
  std::vector<Entry> entries_;
};

}  // namespace dtdgen
