#include "panel/keys.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace dtdgen {
namespace {

struct Collector {
  std::span<const Key> keys;
  std::string_view owner;
  const std::string& file;
  Findings& findings;
  std::vector<Entries::Entry>& entries;

  void report_unknown(const YamlNode& key, const YamlNode& value) const {
    std::vector<std::string_view> names;
    names.reserve(keys.size());
    for (const Key& known : keys) names.push_back(known.name);
    const std::string_view nearest = nearest_word(replace_all(to_lower(key.text), "-", "_"), names);
    std::string help = fmt::format("the keys here are {}", names_of(keys));
    if (value.kind == YamlNode::Kind::null && !key.text.empty() && key.text[0] >= '0' && key.text[0] <= '9') {
      help = "inside { } a comma ends the value: write a decimal point, or put the number in quotes";
    }
    if (const auto index = find_key(keys, nearest)) entries[*index].is_misspelt = true;
    findings.error("unknown-key", {file, key.at},
                   fmt::format("unknown key {} in {}{}", quote(key.text), owner,
                               nearest.empty() ? "" : fmt::format("; did you mean '{}'?", nearest)),
                   nearest.empty() ? help : "");
  }

  // A map's own keys win over merged ones, and an earlier merge over a later (yaml.org/type/merge.html).
  void collect(const YamlNode& map) const {
    std::vector<const YamlNode*> seen(keys.size());
    std::vector<const YamlNode*> merged;
    for (std::size_t i = 0; i + 1 < map.children.size(); i += 2) {
      const YamlNode& key = *map.children[i];
      const YamlNode& value = *map.children[i + 1];
      if (key.text == "<<") {
        if (value.kind != YamlNode::Kind::list) merged.push_back(&value);
        if (value.kind == YamlNode::Kind::list)
          merged.insert(merged.end(), value.children.begin(), value.children.end());
      } else if (const auto index = find_key(keys, key.text); !index) {
        if (!key.text.starts_with("x-") && !key.text.starts_with('.')) report_unknown(key, value);
      } else if (seen[*index] != nullptr) {
        findings.error("duplicate-key", {file, key.at},
                       fmt::format("duplicate key {} in {}: line {} already gives {}", quote(key.text), owner,
                                   seen[*index]->at.line, quote(seen[*index]->text)),
                       "keep one of them");
      } else {
        seen[*index] = &key;
        if (entries[*index].key == nullptr) entries[*index] = {&key, &value};
      }
    }
    for (const YamlNode* source : merged) {
      if (source->kind == YamlNode::Kind::map) {
        collect(*source);
      } else {
        findings.error("bad-value", {file, source->at}, "'<<' merges a map, or a list of maps");
      }
    }
  }
};

}  // namespace

std::string folded(std::string_view word) {
  std::string result = to_lower(word);
  std::erase_if(result, [](char c) { return c == '_' || c == '-' || c == ' '; });
  return result;
}

std::optional<std::size_t> find_key(std::span<const Key> keys, std::string_view written) {
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (keys[i].name == written) return i;
  }
  const std::string word = written == "-" ? "-" : folded(written);  // a lone dash is a polarity
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (folded(keys[i].name) == word || keys[i].aliases.find(" " + word + " ") != std::string_view::npos) return i;
  }
  return std::nullopt;
}

std::string names_of(std::span<const Key> keys) {
  std::string names;
  for (const Key& key : keys) names += fmt::format("{}{}", names.empty() ? "" : ", ", key.name);
  return names;
}

Entries::Entries(const YamlNode& map, std::span<const Key> keys, std::string_view owner, const std::string& file,
                 Findings& findings)
    : keys_(keys), entries_(keys.size()) {
  Collector{keys, owner, file, findings, entries_}.collect(map);
}

const Entries::Entry& Entries::operator[](std::string_view name) const {
  return entries_.at(find_key(keys_, name).value());
}

}  // namespace dtdgen
