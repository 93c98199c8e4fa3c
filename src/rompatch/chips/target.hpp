// The panels of a Chips & Technologies 69000 video BIOS, as a target.
#pragma once

#include "rompatch/target.hpp"

namespace dtdgen {

class ChipsTarget final : public Target {
 public:
  ChipsTarget(const Image& its_image, const ChipsTable& its_table)
      : Target(its_image, its_table.offset), table(its_table) {}

  [[nodiscard]] std::string_view kind() const override { return "chips"; }
  [[nodiscard]] std::string title() const override { return "Chips 69000 panel table"; }
  [[nodiscard]] const Platform* platform(std::optional<int> slot, const Datasheet& sheet) const override;
  Candidate read(std::optional<int> slot, Findings& findings) const override;
  std::vector<FieldGroup> compare(std::optional<int> slot, const Panel& panel, Findings& findings) const override;
  std::optional<Plan> plan(const Panel& panel, const PatchOptions& options, Findings& findings) const override;

  // The slot that was asked for, else the active one. Refuses where the board has the choice.
  [[nodiscard]] const ChipsSlot& slot_for(std::optional<int> asked) const;

  // All that concerns that slot, once it is patched with those options.
  void warn_of_table(const ChipsSlot& slot, const Panel& panel, const PatchOptions& options, Findings& findings) const;

  const ChipsTable& table;
};

extern const TableKind kChipsKind;

// "Slot 5, panel alone"
std::string title_of(const ChipsSlot& slot, const ChipsTiming& timing);

// Whether a clock from the ROM's table is as good as the one wanted, ranges aside.
bool meets_clock(int khz, int wanted_khz);

}  // namespace dtdgen
