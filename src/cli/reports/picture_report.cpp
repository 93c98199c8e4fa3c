#include "cli/reports/picture_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace dtdgen {
namespace {

std::string view_remark(const emulator::View& view, const char* if_rendered) {
  return view.is_rendered() ? if_rendered : fmt::format("not rendered: {}", view.not_rendered_because);
}

}  // namespace

std::string picture_text(const emulator::Simulation& simulation, const emulator::Verdict& verdict,
                         bool shows_locked_steps) {
  if (!simulation.drawn || !verdict.lock) return {};
  const emulator::View& view = simulation.splash_view;
  std::string place = view_remark(view, "drawn, but its place is not checked");
  if (const auto& picture = verdict.picture) {
    place = picture->is_right ? "right in every pixel, with " +
                                    placement_of(simulation.drawn->size, view.picture.size, picture->corner)
                              : "wrong";
  }
  std::string text = fmt::format("Picture: {}\n", place);
  for (const std::string_view assumption : view.assumptions) text += fmt::format("  assumes that {}\n", assumption);
  if (!shows_locked_steps) return text;
  const bool is_same = simulation.locked_view.picture == view.picture;
  return text + fmt::format("  after the locked steps, {}\n",
                            view_remark(simulation.locked_view, is_same ? "the same" : "changed"));
}

Json picture_json(const emulator::Simulation& simulation, const emulator::Verdict& verdict) {
  if (!simulation.drawn || !verdict.lock) return nullptr;
  const auto& picture = verdict.picture;
  const emulator::View& locked = simulation.locked_view;
  std::string_view result = "unchecked";
  if (picture) result = picture->is_right ? "ok" : "wrong";
  return {{"result", result},
          {"x", picture ? Json(picture->corner.x) : Json()},
          {"y", picture ? Json(picture->corner.y) : Json()},
          {"same_after_lock", locked.is_rendered() && locked.picture == simulation.splash_view.picture},
          {"not_rendered_after_lock", locked.is_rendered() ? Json() : Json(locked.not_rendered_because)},
          {"assumptions", simulation.splash_view.assumptions}};
}

}  // namespace dtdgen
