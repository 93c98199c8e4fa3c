#include "emulator/boot/capacity_check.hpp"

#include <fmt/core.h>

#include <cmath>

#include "emulator/boot/board_setup.hpp"
#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/setting_table.hpp"

namespace dtdgen::emulator {
namespace {

std::string lane_rate_text(std::int64_t kbps) {
  return setting_text(Setting::edp_link_rate, kbps);
}

// Where one ROM serves two chips, only the panel file can tell which of them the board has.
const Platform* limits_for(const GraphicsDevice& device, const Scanout& scanout, const Panel* panel) {
  const Platform* named = panel != nullptr && panel->clock ? panel->clock->port.platform : nullptr;
  if (named != nullptr && named->name == device.successor_platform) return named;
  return platform_of(device, scanout.link.has_value());
}

void check_chip_limits(const Simulation& simulation, const Scanout& scanout, const Platform& platform,
                       Findings& findings) {
  const int clock_khz = scanout.signal.pixel_clock_khz;
  // The link's M/N is rounded, which may put a clock that is at the limit 1 kHz past it.
  if (clock_khz > platform.pipe.clock_khz + 1) {
    findings.error("sim-clock-too-high", {simulation.file},
                   fmt::format("the ROM programs a pixel clock of {}; {} makes at most {}", mhz_text(clock_khz),
                               simulation.device.name, mhz_text(platform.pipe.clock_khz)),
                   "it takes a lower refresh rate, less blanking, or another chip");
  }
  if (scanout.link && scanout.link->lane_kbps() > platform.lanes.edp_kbps) {
    findings.error("sim-link-bandwidth", {simulation.file},
                   fmt::format("the ROM asks the panel for {} a lane; {} sends at most {}",
                               lane_rate_text(scanout.link->lane_kbps()), simulation.device.name,
                               lane_rate_text(platform.lanes.edp_kbps)),
                   "it copies the panel's highest rate, so it takes a slower panel or another ROM");
  }
}

// The PLL may overshoot a clock that is at the limit. Linux's i915 takes two channels from 113 MHz on.
void check_lvds_load(const Simulation& simulation, const Scanout& scanout, Findings& findings) {
  if (scanout.interface != Interface::lvds || scanout.signal.pixel_clock_khz < kLvdsChannelKhz + 1000) return;
  const Platform* platform = platform_of(simulation.device, false);
  const bool has_two = platform != nullptr && platform->two_channels;
  findings.error("sim-clock-too-high", {simulation.file},
                 fmt::format("the ROM sends {} on one LVDS channel, which carries at most {}",
                             mhz_text(scanout.signal.pixel_clock_khz), mhz_text(kLvdsChannelKhz)),
                 has_two ? "if the panel has two, say 'interface: lvds-dual' and patch with --set-channels"
                         : "this chip has only one, so it takes a lower refresh rate or less blanking");
}

void check_link_load(const Simulation& simulation, const Scanout& scanout, Findings& findings) {
  const Link& link = scanout.link.value();
  const std::int64_t needed_kbps = std::int64_t{scanout.signal.pixel_clock_khz} * link.bits_per_pixel;
  const std::string load =
      fmt::format("{} at {} bits needs {} % of the eDP link that the ROM programs, {} at {}",
                  mhz_text(scanout.signal.pixel_clock_khz), link.bits_per_pixel,
                  decimal_text((needed_kbps * 1000 + link.payload_kbps() - 1) / link.payload_kbps(), 1),
                  counted(link.lanes, "lane"), lane_rate_text(link.lane_kbps()));
  if (needed_kbps > link.payload_kbps()) {
    findings.error("sim-link-bandwidth", {simulation.file}, load,
                   "it takes a lower clock or colour_depth, or a link with more lanes or a higher rate at both ends");
    return;
  }
  // The data M/N tells the port which share of the link carries pixels, so it must equal the share that they need.
  const double share = static_cast<double>(needed_kbps) / static_cast<double>(link.payload_kbps());
  if (link.data_n == 0 || std::abs(link.data_m / (share * link.data_n) - 1) > 0.01) {
    findings.error("sim-link-bandwidth", {simulation.file},
                   fmt::format("{}, but its data M/N is {}/{}", load, link.data_m, link.data_n),
                   "the ROM has worked the link out wrongly for this depth, rate or count of lanes; try another");
  }
}

}  // namespace

void check_capacity(const Simulation& simulation, const Panel* panel, Findings& findings) {
  const std::size_t earlier = findings.items.size();
  for (const Step& step : simulation.steps) {
    if (!step.panel.scanout) continue;
    const Scanout& scanout = *step.panel.scanout;
    if (const Platform* platform = limits_for(simulation.device, scanout, panel)) {
      check_chip_limits(simulation, scanout, *platform, findings);
    }
    if (scanout.link) {
      check_link_load(simulation, scanout, findings);
    } else if (findings.items.size() == earlier) {
      check_lvds_load(simulation, scanout, findings);
    }
    if (findings.items.size() > earlier) return;
  }
}

}  // namespace dtdgen::emulator
