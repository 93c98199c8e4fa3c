#include "cli/patch_options.hpp"

#include <array>

#include "cli/image_input.hpp"

namespace dtdgen {
namespace {

struct PatchFlag {
  const char* name;
  bool PatchOptions::*member;
  const char* help;
};

constexpr auto kPatchFlags = std::to_array<PatchFlag>({
    {"--portrait-boot", &PatchOptions::portrait_boot,
     "Add code to a stock ROM that centres the splash mode and can lock it; implies --verify"},
    {"--native-only", &PatchOptions::native_only, "Write no centre-pan hint"},
    {"--add-mode", &PatchOptions::add_mode, "Also add the native size as an OEM VESA mode"},
    {"--ignore-edid", &PatchOptions::ignore_edid, "Make the firmware use the slot even if the panel has an EDID"},
    {"--set-channels", &PatchOptions::set_channels, "Set the slot to the panel's number of LVDS channels"},
    {"--clear-forced-mode", &PatchOptions::clear_forced_mode, "Clear the resolution that the VBT's block 51 forces"},
    {"--fix-bdb-size", &PatchOptions::fix_bdb_size,
     "Correct a BDB size that is one byte short, so that Linux reads the last block"},
});

}  // namespace

std::vector<Option> patch_flags() {
  std::vector<Option> options;
  options.reserve(kPatchFlags.size());
  for (const PatchFlag& flag : kPatchFlags) options.push_back({flag.name, "", flag.help});
  return options;
}

PatchOptions patch_options(const Arguments& arguments) {
  PatchOptions options{slot_of(arguments)};
  for (const PatchFlag& flag : kPatchFlags) options.*flag.member = arguments.has(flag.name);
  if (options.portrait_boot && options.native_only)
    fail("usage", {}, "--portrait-boot and --native-only exclude each other");
  return options;
}

}  // namespace dtdgen
