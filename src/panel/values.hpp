// Reading one value of the panel file. Each function reports what is wrong and goes on.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "panel/keys.hpp"
#include "panel/quantity.hpp"
#include "support/finding.hpp"
#include "timing/datasheet.hpp"
#include "timing/interval.hpp"

namespace dtdgen {

// `name` is the value as messages call it. A key that is absent or has no value gives an empty result.
struct ValueReader {
  using Entry = Entries::Entry;

  const std::string& file;
  Findings& findings;

  void bad_value(Position at, std::string message, std::string help = {}) const;

  [[nodiscard]] std::optional<Entries> map(const Entry& entry, std::span<const Key> keys, std::string_view name) const;
  [[nodiscard]] std::optional<std::string> text(const Entry& entry, std::string_view name) const;
  [[nodiscard]] std::optional<std::int64_t> integer(const Entry& entry, std::string_view name, Interval allowed) const;
  // The index of the row of `words` that the value spells, as a key would be matched.
  [[nodiscard]] std::optional<std::size_t> word(const Entry& entry, std::string_view name,
                                                std::span<const Key> words) const;
  // A number, {min, typ, max} or [min, typ, max].
  [[nodiscard]] Figure figure(const Entry& entry, std::string_view name, Measure measure) const;
  // The same, where a range is an error.
  [[nodiscard]] Figure single_figure(const Entry& entry, std::string_view name, Measure measure) const;
};

// Where the entry's value starts, or its key where it has none.
Position position_of(const Entries::Entry& entry);

}  // namespace dtdgen
