// What a patch may be asked for beside the timing. A flag is one member and one row.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string_view>

namespace dtdgen {

struct PackedLogo;

// Where the built-in panel is connected. The names are those of --port.
enum class PanelPort { lvds, edp_a, edp_b, edp_c, edp_d };
inline constexpr std::array<std::string_view, 5> kPanelPortNames = {"lvds", "edp-a", "edp-b", "edp-c", "edp-d"};

struct PatchOptions {
  std::optional<int> slot = {};
  bool native_only = false;
  bool add_mode = false;
  bool ignore_edid = false;
  bool fix_bdb_size = false;
  bool set_channels = false;
  bool clear_forced_mode = false;
  bool portrait_boot = false;
  bool activate_slot = false;
  bool panel_on = false;
  std::optional<int> replaced_mode = {};        // the OEM mode whose entry add_mode takes over
  std::optional<PanelPort> port = {};           // to move the built-in panel to
  std::shared_ptr<const PackedLogo> logo = {};  // for the added code to draw at boot
};

// What the code of --portrait-boot needs of the table under it: the native timing without a hint, an OEM mode of that
// size, and a panel that is on.
inline PatchOptions under_resident_code(PatchOptions options) {
  options.native_only = true;
  options.add_mode = true;
  options.panel_on = true;
  return options;
}

// The kind of panel table that a flag is for.
struct FlagScope {
  std::string_view kind;  // Target::kind(); empty for any
  std::string_view title;
};
constexpr FlagScope kForVbt = {"vbt", "a VBT"};
constexpr FlagScope kForChips = {"chips", "a Chips 69000 ROM"};

enum class FlagTopic { boot_logo, board };  // where --help lists it

struct PatchFlag {
  const char* name;
  bool PatchOptions::*member;
  FlagScope scope;
  const char* help;
  FlagTopic topic = FlagTopic::board;
};

inline constexpr auto kPatchFlags = std::to_array<PatchFlag>({
    {"--portrait-boot", &PatchOptions::portrait_boot, kForVbt,
     "Add code to a stock ROM that centres the splash mode and can lock it; implies --verify", FlagTopic::boot_logo},
    {"--native-only", &PatchOptions::native_only, {}, "Write no centre-pan hint", FlagTopic::boot_logo},
    {"--add-mode", &PatchOptions::add_mode, kForVbt, "Also add the native size as an OEM VESA mode",
     FlagTopic::boot_logo},
    {"--ignore-edid", &PatchOptions::ignore_edid, kForVbt,
     "Make the firmware use the slot even if the panel has an EDID"},
    {"--set-channels", &PatchOptions::set_channels, kForVbt, "Set the slot to the panel's number of LVDS channels"},
    {"--clear-forced-mode", &PatchOptions::clear_forced_mode, kForVbt,
     "Clear the resolution that the VBT's block 51 forces"},
    {"--fix-bdb-size", &PatchOptions::fix_bdb_size, kForVbt,
     "Correct a BDB size that is one byte short, so that Linux reads the last block"},
    {"--activate-slot", &PatchOptions::activate_slot, kForChips,
     "Chips 69000: make the ROM take the slot that is written"},
    {"--panel-on", &PatchOptions::panel_on, {}, "Change the settings with which the ROM would boot without the panel"},
});

}  // namespace dtdgen
