#include "cli/patch_options.hpp"

#include "cli/image_input.hpp"

namespace dtdgen {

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
    cannot_run("usage", {}, "--portrait-boot and --native-only exclude each other");
  return options;
}

}  // namespace dtdgen
