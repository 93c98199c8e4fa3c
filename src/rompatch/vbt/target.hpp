// A VBT that has panel slots, as a target. read(), compare() and plan() have a file each.
#pragma once

#include "rompatch/target.hpp"

namespace dtdgen {

class VbtTarget final : public Target {
 public:
  VbtTarget(const Image& its_image, const ParsedVbt& its_vbt)
      : Target(its_image, its_vbt.header.offset), vbt(its_vbt) {}

  [[nodiscard]] std::string_view kind() const override { return "vbt"; }
  [[nodiscard]] std::string title() const override;
  [[nodiscard]] const Platform* platform(std::optional<int> slot, const Datasheet& sheet) const override;
  void infer_platform(PanelRequest& request, const PatchOptions& options, const Datasheet& sheet) const override;
  Candidate read(std::optional<int> slot, Findings& findings) const override;
  std::vector<FieldGroup> compare(std::optional<int> asked, const Panel& panel, Findings& findings) const override;
  std::optional<Plan> plan(const Panel& panel, const PatchOptions& options, Findings& findings) const override;
  void fit(Datasheet& sheet, const PatchOptions& options, Findings& findings) const override;

  // Whether the chip's stock VBIOS can centre-pan.
  [[nodiscard]] bool can_centre_pan() const;

  const ParsedVbt& vbt;
};

extern const TableKind kVbtKind;

}  // namespace dtdgen
