#include "formats/scan/registry.hpp"

#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

std::string registry_name(std::string_view field) {
  return to_lower(replace_all(trim(field), "\"", ""));
}

void add_registry_value(std::string_view entry, Position at, std::vector<RegistryValue>& values) {
  constexpr std::size_t kInfDataField = 4;
  const std::vector<std::string_view> fields = split(entry, ',');
  const std::size_t equals = entry.find("\"=");
  if (fields.size() > kInfDataField && registry_name(fields[0]) == "hkr") {
    const auto data = static_cast<std::size_t>(fields[kInfDataField].data() - entry.data());
    values.push_back({registry_name(fields[1]), registry_name(fields[2]), std::string(trim(entry.substr(data))), at});
  } else if (entry.starts_with('"') && equals != std::string_view::npos) {
    const std::string data(entry.substr(entry.rfind(':') + 1));
    const bool is_dword = entry.substr(equals).starts_with("\"=dword:");
    values.push_back({"", registry_name(entry.substr(0, equals)), is_dword ? "0x" + data : data, at});
  }
}

}  // namespace

Bytes RegistryValue::bytes() const {
  Bytes result;
  for (const std::string_view field : split(data, ',')) {
    const std::string digits = to_lower(trim(field));
    if (digits.empty()) continue;
    const auto byte = parse_integer(digits.starts_with("0x") ? digits : "0x" + digits);
    if (!byte || *byte > 0xff) return {};
    result.push_back(static_cast<std::uint8_t>(*byte));
  }
  return result;
}

std::vector<RegistryValue> registry_values(std::string_view text) {
  std::vector<RegistryValue> values;
  std::string entry;
  Position at{0, 1};
  int number = 0;
  for (const std::string_view whole : split(text, '\n')) {
    ++number;
    if (entry.empty()) at.line = number;
    entry += trim(whole.substr(0, whole.find(';')));
    if (entry.ends_with('\\')) {
      entry.pop_back();
    } else {
      add_registry_value(entry, at, values);
      entry.clear();
    }
  }
  add_registry_value(entry, at, values);
  return values;
}

}  // namespace dtdgen
