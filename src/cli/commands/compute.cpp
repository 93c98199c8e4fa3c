#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/panel_input.hpp"
#include "cli/reports/timing_text.hpp"
#include "edid/dtd.hpp"
#include "panel/writer.hpp"
#include "support/text.hpp"
#include "timing/rules.hpp"

namespace dtdgen {
namespace {

std::string clock_text(const Panel& panel) {
  const auto& [port, divisors, is_inferred] = *panel.clock;
  if (!port.pll->has_divisors()) {
    return fmt::format("\nClock on {}\n  limit       {}; eDP and DSI have no pixel PLL whose steps must be met\n",
                       port.platform->name, mhz_text(port.pll->clock_khz.high));
  }
  const Timing real = with_clock(panel.native, divisors.clock_khz);
  return fmt::format(
      "\nClock on {}{}\n  real        {} ({:+.3f} %)  {:.3f} Hz  {:.3f} kHz\n  divisors    {}; reference {}\n",
      port.platform->name, port.platform->is_lvds ? ", " + counted(port.channels, "LVDS channel") : "",
      mhz_text(divisors.clock_khz), panel.clock->error_percent(panel.native), refresh_hz(real), line_rate_khz(real),
      name_of(divisors), mhz_text(port.pll->reference_hz / 1000));
}

std::string moves_text(const Panel& panel) {
  std::string text = panel.moves.empty() ? "nothing had to move\n" : "";
  for (const Move& move : panel.moves)
    text += fmt::format("{} {} -> {}: {}\n", move.figure, move.from, move.to, move.reason);
  text.pop_back();
  return text;
}

std::string panel_text(const Panel& panel, const std::optional<Dtd>& dtd, bool is_solved) {
  std::string text = printable(panel.sheet.name) + "\n";
  if (is_solved) text += fmt::format("\nSolved\n  {}\n", replace_all(moves_text(panel), "\n", "\n  "));
  text +=
      fmt::format("\nNative timing\n{}{}  DTD         {}\n", text_of(panel.native), text_of(registers_of(panel.native)),
                  dtd ? to_hex(*dtd, " ") : "none: the timing does not fit in 18 bytes");
  if (const auto& hint = panel.centre_pan) {
    text += fmt::format("\nCentre-pan hint\n  mode        {}  {:.3f} Hz  {}\n{}{}", name_of(hint->mode),
                        refresh_hz(with_clock(panel.native, hint->pixel_clock_khz)), mhz_text(hint->pixel_clock_khz),
                        placement_text(*hint, panel.native), text_of(hint->registers));
  }
  if (const std::string settings = text_of(panel.sheet.settings); !settings.empty()) text += "\nSettings\n" + settings;
  return panel.clock ? text + clock_text(panel) : text;
}

void add_panel_json(Json& json, const Panel& panel, const std::optional<Dtd>& dtd, bool is_solved) {
  json["panel"] = panel.sheet.name;
  json["native"] = json_of(panel.native);
  json["native"]["dtd"] = dtd ? Json(to_hex(*dtd)) : Json();
  if (panel.centre_pan) json["centre_pan"] = json_of(*panel.centre_pan);
  if (panel.clock) json["clock"] = json_of(*panel.clock, panel.native);
  json["settings"] = json_of(panel.sheet.settings);
  if (is_solved) json["moves"] = Json::array();
  for (const Move& move : panel.moves) {
    json["moves"].push_back({{"figure", move.figure}, {"from", move.from}, {"to", move.to}, {"reason", move.reason}});
  }
}

void run_compute(const Arguments& arguments, Session& session) {
  for (const char* key : {"panel", "native", "centre_pan", "clock", "settings"}) session.json()[key] = nullptr;
  const PanelRequest request = panel_request(arguments);
  const auto output = arguments.value("--output");
  if (output && !request.solve) cannot_run("usage", {}, "-o writes the solved panel file, so it needs --solve");

  Datasheet sheet = load_datasheet(panel_or_default(arguments, "PANEL"), session);
  const auto panel = work_out(std::move(sheet), request, session.findings);
  std::optional<Dtd> dtd;
  if (panel && check_dtd(panel->sheet, panel->native, Severity::warning, session.findings)) {
    dtd = encode_dtd(panel->native, panel->sheet.size_mm.value_or(SizeMm{}));
  }
  if (panel && panel->centre_pan_is_asked) warn_of_de_only_hint(*panel, session.findings);
  session.findings.sort_by_position();
  // Bytes that come with an error must not be there to be copied.
  if (!panel || session.findings.has_errors()) return;

  if (output) {
    session.write_panel(
        *output,
        write_datasheet(panel->sheet, {fmt::format("Written by dtdgen compute --solve:\n{}", moves_text(*panel))}));
  }
  if (session.wants_json) {
    add_panel_json(session.json(), *panel, dtd, request.solve);
  } else {
    session.text = panel_text(*panel, dtd, request.solve);
    if (output && *output != "-") session.text += fmt::format("\nWrote {}\n", printable(*output));
  }
}

}  // namespace

Command compute_command() {
  return {"compute",
          "Show a panel's native timing, its centre-pan hint and its real clock",
          {panel_argument(),
           mode_option(),
           platform_option(),
           {"--solve", "", "Move porches and clock within their ranges until the platform can make them"},
           {"-o,--output", "OUT", "With --solve, write the result as a panel file"},
           format_option()},
          {"dtdgen compute panels/example-480x640.yaml",
           "dtdgen compute panels/example-480x800-ranges.yaml --platform e6xx --solve -o solved.yaml"},
          run_compute};
}

}  // namespace dtdgen
