#include "cli/patch_table.hpp"

#include "cli/bios_options.hpp"
#include "cli/image_input.hpp"
#include "cli/panel_input.hpp"
#include "cli/patch_options.hpp"
#include "cli/verification.hpp"

namespace dtdgen {

PatchRequest patch_request(const Arguments& arguments) {
  return {panel_request(arguments), target_choice(arguments), patch_options(arguments), bios_answers(arguments),
          arguments.has("--verify") || arguments.has("--portrait-boot")};
}

PatchRequest request_without_code(Arguments arguments) {
  const auto remove = [&](std::string_view name) {
    return std::erase_if(arguments.given, [&](const auto& given) { return given.first == name; }) > 0;
  };
  remove("--verify");
  // The ROM's code places the splash then, so the VBT needs no hint. It needs the OEM mode, as a ROM may load it over
  // its own.
  if (remove("--portrait-boot")) {
    remove("--mode");
    for (const char* flag : {"--native-only", "--add-mode", "--panel-on"}) arguments.given.emplace_back(flag, "");
  }
  return patch_request(arguments);
}

std::optional<PatchedTable> patch_table(const Image& image, PatchRequest request, Datasheet sheet, Session& session) {
  const TargetPtr target = choose_target(image, request.choice);
  request.panel.inferred_platform = target->platform(request.options.slot, sheet);
  fit_datasheet(sheet, *target, request.options, session.findings);
  Panel panel = load_panel(std::move(sheet), request.panel, session);
  std::optional<Patch> patch = make_patch(*target, panel, request.options, session.findings);
  if (!patch) return std::nullopt;
  std::string verdict = request.verifies ? verify_result(*target, panel, *patch, request.answers, session) : "";
  return PatchedTable{target, std::move(panel), std::move(*patch), std::move(verdict)};
}

}  // namespace dtdgen
