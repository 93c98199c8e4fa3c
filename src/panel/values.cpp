#include "panel/values.hpp"

#include <fmt/core.h>

#include <array>

#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

using Kind = YamlNode::Kind;

constexpr std::array<Key, 4> kRangeKeys = {
    {{"min", " minimum min. "}, {"typ", " typical nominal typ. "}, {"max", " maximum max. "}, {"unit"}}};

bool has_value(const Entries::Entry& entry) {
  return entry.value != nullptr && entry.value->kind != Kind::null;
}

bool is_empty_cell(const YamlNode* cell) {
  if (cell == nullptr || cell->kind == Kind::null) return true;
  const std::string_view text = trim(cell->text);
  return cell->kind == Kind::scalar && (text.empty() || text == "-" || text == "--" || text == "–" || text == "—");
}

struct Cells {
  std::array<const YamlNode*, 3> min_typ_max = {};
  std::string unit;
};

std::optional<Cells> cells_of(const ValueReader& reader, const YamlNode& node, std::string_view name) {
  if (node.kind == Kind::map) {
    const Entries entries(node, kRangeKeys, name, reader.file, reader.findings);
    return Cells{{entries["min"].value, entries["typ"].value, entries["max"].value},
                 reader.text(entries["unit"], "unit").value_or("")};
  }
  if (node.kind != Kind::list) return Cells{{nullptr, &node, nullptr}, ""};
  if (node.children.size() == 3) return Cells{{node.children[0], node.children[1], node.children[2]}, ""};
  reader.bad_value(
      node.at, fmt::format("{} is a list of {}; a range has three", name, counted(std::ssize(node.children), "value")),
      "write [min, typ, max], with - for an empty cell; inside [ ] a decimal comma ends the value");
  return std::nullopt;
}

}  // namespace

Position position_of(const Entries::Entry& entry) {
  if (entry.key == nullptr) return {};
  // A block starts on the line below its key, and an alias's value stands elsewhere.
  return has_value(entry) && entry.value->at.line == entry.key->at.line ? entry.value->at : entry.key->at;
}

void ValueReader::bad_value(Position at, std::string message, std::string help) const {
  findings.error("bad-value", {file, at}, std::move(message), std::move(help));
}

std::optional<Entries> ValueReader::map(const Entry& entry, std::span<const Key> keys, std::string_view name) const {
  if (!has_value(entry)) return std::nullopt;
  if (entry.value->kind == Kind::map) return Entries(*entry.value, keys, name, file, findings);
  bad_value(position_of(entry), fmt::format("{} must be a map, with keys such as '{}'", name, keys.front().name));
  return std::nullopt;
}

std::optional<std::string> ValueReader::text(const Entry& entry, std::string_view name) const {
  if (!has_value(entry)) return std::nullopt;
  if (entry.value->kind != Kind::scalar) {
    bad_value(position_of(entry), fmt::format("{} must be one value, not a list or a map", name),
              "put text that starts with a bracket or holds ': ' in quotes");
    return std::nullopt;
  }
  return std::string(trim(entry.value->text));
}

std::optional<std::int64_t> ValueReader::integer(const Entry& entry, std::string_view name, Interval allowed) const {
  const auto written = text(entry, name);
  if (!written) return std::nullopt;
  const auto value = parse_integer(*written);
  if (value && allowed.contains(*value)) return value;
  bad_value(position_of(entry), fmt::format("{} is {}; it must be a whole number from {} to {}", name, quote(*written),
                                            allowed.low, allowed.high));
  return std::nullopt;
}

std::optional<std::size_t> ValueReader::word(const Entry& entry, std::string_view name,
                                             std::span<const Key> words) const {
  const auto written = text(entry, name);
  if (!written) return std::nullopt;
  if (const auto index = find_key(words, *written)) return index;
  bad_value(position_of(entry), fmt::format("{} is {}; it must be one of {}", name, quote(*written), names_of(words)));
  return std::nullopt;
}

Figure ValueReader::figure(const Entry& entry, std::string_view name, Measure measure) const {
  Figure figure{.at = position_of(entry), .faulty = entry.is_misspelt && entry.key == nullptr};
  if (entry.key == nullptr) return figure;
  const std::size_t earlier_findings = findings.items.size();
  const Cells cells = cells_of(*this, *entry.value, name).value_or(Cells{});
  const std::array targets = {&figure.min, &figure.typ, &figure.max};
  std::array<bool, 3> is_period = {};
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const YamlNode* cell = cells.min_typ_max.at(i);
    if (is_empty_cell(cell)) continue;
    if (cell->kind != Kind::scalar) {
      bad_value(cell->at, fmt::format("{} holds a list or a map where a number belongs", name));
      continue;
    }
    const std::string written = cells.unit.empty() ? cell->text : fmt::format("{} {}", cell->text, cells.unit);
    const Quantity quantity = parse_quantity(written, measure);
    if (quantity.fault.empty()) {
      *targets.at(i) = quantity.value;
      is_period.at(i) = quantity.is_period;
      continue;
    }
    const std::string message = fmt::format("{} {} {}", name, quote(written), quantity.fault);
    if (quantity.is_ambiguous) {
      findings.error("ambiguous-value", {file, cell->at}, message, quantity.help);
    } else {
      bad_value(cell->at, message, quantity.help);
    }
  }
  if (figure.min && figure.max && is_period[0] != is_period[2]) {
    findings.error("ambiguous-value", {file, figure.at},
                   fmt::format("{} has one bound as a period and one as a frequency", name),
                   "give both in the same kind of unit");
  }
  // The shortest period is the highest frequency.
  if (is_period[0] || is_period[2]) std::swap(figure.min, figure.max);
  if (findings.items.size() == earlier_findings && !figure.given()) {
    bad_value(figure.at, fmt::format("{} has no value", name), "give one, or leave the key out");
  }
  if (findings.items.size() != earlier_findings) return {.at = figure.at, .faulty = true};
  return figure;
}

Figure ValueReader::single_figure(const Entry& entry, std::string_view name, Measure measure) const {
  const Figure read = figure(entry, name, measure);
  if (!read.min && !read.max) return read;
  // Datasheets and devicetrees often repeat the one value in all three columns.
  if (read.typ && read.min.value_or(*read.typ) == read.typ && read.max.value_or(*read.typ) == read.typ) {
    return {.typ = read.typ, .at = read.at};
  }
  bad_value(read.at, fmt::format("{} cannot be a range", name));
  return {.at = read.at, .faulty = true};
}

}  // namespace dtdgen
