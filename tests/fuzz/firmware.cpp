// A ROM, a VBT or an IEGD table: scanned, compared and patched. A patch may be refused, but must not fail its own
// reading back. The input's size chooses the flags and the panel.
#include <cstdlib>

#include "rompatch/patch.hpp"
#include "rompatch/resident/placement.hpp"
#include "timing/setting_table.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dtdgen;
  const Timing timing = {23760, {480, size % 11 == 0 ? 101 : 104, 8, 8}, {640, size % 7 == 0 ? 205 : 18, 2, 0}};
  const PatchOptions options{.slot = size % 3 == 0 ? std::optional(15) : std::nullopt,
                             .native_only = size % 5 == 0,
                             .add_mode = size % 4 == 1,
                             .ignore_edid = size % 4 == 2,
                             .fix_bdb_size = size % 4 == 3,
                             .set_channels = size % 2 == 0,
                             .clear_forced_mode = size % 3 == 1,
                             .portrait_boot = size % 13 < 4,
                             .activate_slot = size % 17 < 8,
                             .panel_on = size % 19 < 9};
  Findings findings;
  Datasheet sheet = datasheet_of(timing);
  if (size % 23 < 12) sheet.interface = Interface::lvds_dual;
  std::size_t turn = size;
  for (const SettingRow& row : setting_rows()) {
    if (++turn % 4 == 0) continue;
    std::int64_t value = 1234;
    if (!row.choices.empty()) value = row.choices[turn / 4 % 2];
    if (!row.words.empty()) value = row.words[turn / 4 % row.words.size()].value;
    sheet.settings[row.setting].typ = value;
  }
  if (options.portrait_boot) ask_for_portrait_boot(sheet);
  const Panel panel = work_out(sheet, {}, findings).value();
  try {
    const Image image = scan_image({data, size}, "fuzz");
    const TargetPtr target = choose_target(image, {});
    static_cast<void>(target->platform(options.slot, sheet));
    target->read(options.slot, findings);
    target->compare(options.slot, panel, findings);
    const auto patch = make_patch(*target, panel, options, findings);
    if (patch && patch->result.size() != size) std::abort();
  } catch (const Failure& failure) {
    if (failure.finding.code == "read-back-mismatch") std::abort();
  }
  return 0;
}
