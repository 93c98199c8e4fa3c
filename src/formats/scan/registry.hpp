// The values that a Windows driver's .inf or a .reg file puts into the registry.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/bytes.hpp"
#include "support/finding.hpp"

namespace dtdgen {

struct RegistryValue {
  std::string key;  // in lower case, as is the name; of an .inf only
  std::string name;
  std::string data;  // the fields after the type, with their commas
  Position at;

  // Empty where the data is not bytes in hex.
  [[nodiscard]] Bytes bytes() const;
};

// Of each  HKR, key, name, type, data  and  "name"=type:data , with continued lines joined and comments left out.
std::vector<RegistryValue> registry_values(std::string_view text);

}  // namespace dtdgen
