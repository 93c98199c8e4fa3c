// A record of an IEGD table, as a target.
#pragma once

#include "rompatch/target.hpp"

namespace dtdgen {

class IegdTarget final : public Target {
 public:
  IegdTarget(const Image& its_image, IegdTable its_table)
      : Target(its_image, its_table.offset), table(std::move(its_table)) {}

  [[nodiscard]] std::string_view kind() const override { return "iegd"; }
  [[nodiscard]] std::string_view layout() const override { return table.layout->name; }
  [[nodiscard]] std::string title() const override;
  [[nodiscard]] const Platform* platform(std::optional<int> slot, const Datasheet& sheet) const override;
  Candidate read(std::optional<int> slot, Findings& findings) const override;
  std::vector<FieldGroup> compare(std::optional<int> slot, const Panel& panel, Findings& findings) const override;
  std::optional<Plan> plan(const Panel& panel, const PatchOptions& options, Findings& findings) const override;

  const IegdTable table;  // from that record on: the native record first, then the hint's place
};

extern const TableKind kIegdKind;

}  // namespace dtdgen
