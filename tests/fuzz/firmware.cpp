// A ROM, a VBT or an IEGD table: scanned, compared and patched. A patch may be refused, but must not fail its own
// reading back.
#include <cstdlib>

#include "rompatch/patch.hpp"
#include "timing/setting_table.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dtdgen;
  const Timing timing = {23760, {480, 101, 8, 11}, {640, size % 7 == 0 ? 205 : 18, 2, 0}};
  const PatchOptions options{size % 3 == 0 ? std::optional(15) : std::nullopt,
                             size % 5 == 0,
                             size % 4 == 1,
                             size % 4 == 2,
                             size % 4 == 3,
                             size % 2 == 0,
                             size % 3 == 1};
  Findings findings;
  Datasheet sheet = datasheet_of(timing);
  sheet.interface = Interface::lvds_dual;
  for (const SettingRow& row : setting_rows()) {
    const std::size_t turn = size + static_cast<std::size_t>(row.setting);
    if (turn % 4 != 0) sheet.settings[row.setting].typ = row.choices.empty() ? 1234 : row.choices[turn / 4 % 2];
  }
  const Panel panel = work_out(sheet, {}, findings).value();
  try {
    const Image image = scan_image({data, size}, "fuzz");
    const TargetPtr target = choose_target(image, {});
    static_cast<void>(target->platform(options.slot, std::nullopt));
    target->read(options.slot, findings);
    target->compare(options.slot, panel, findings);
    const auto patch = make_patch(*target, panel, options, findings);
    if (patch && patch->result.size() != size) std::abort();
  } catch (const Failure& failure) {
    if (failure.finding.code == "read-back-mismatch") std::abort();
  }
  return 0;
}
