#include "rompatch/vbt/boot_settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "rompatch/chip.hpp"
#include "rompatch/vbt/child_devices.hpp"
#include "support/text.hpp"

// The fields are those of Intel's descriptions of its ROMs (snm_2170.bsf and hsw2180.bsf in its FSP packages). What a
// ROM does with each was measured in the emulator.
namespace dtdgen {
namespace {

constexpr int kBiosDataBlock = 254;
constexpr std::uint8_t kTextMode = 0x03;

// Intel's numbers for its graphics modes at 8, 16 and 32 bits a pixel.
struct IntelMode {
  std::array<std::uint8_t, 3> numbers;
  Resolution resolution;
};

constexpr auto kIntelModes = std::to_array<IntelMode>({
    {{0x30, 0x41, 0x50}, {640, 480}},
    {{0x32, 0x43, 0x52}, {800, 600}},
    {{0x34, 0x45, 0x54}, {1024, 768}},
    {{0x38, 0x49, 0x58}, {1280, 1024}},
    {{0x3a, 0x4b, 0x5a}, {1600, 1200}},
    {{0x3c, 0x4d, 0x5c}, {1920, 1440}},
});

std::optional<Resolution> size_of_mode(const VbtPanels& panels, std::uint8_t number) {
  for (const IntelMode& mode : kIntelModes) {
    if (std::ranges::count(mode.numbers, number) > 0) return mode.resolution;
  }
  for (const OemMode& mode : panels.oem_modes) {
    const int depth = 0x100 + number - mode.first_vesa_number();
    if (mode.flags != 0 && depth >= 0 && depth < 3) return mode.resolution;
  }
  return std::nullopt;
}

// $bmp_VBIOS_Post_Mode follows the sign-on texts, whose length varies, and the ROM's segment.
std::optional<std::size_t> find_post_mode(ByteView file, const Vbt& vbt) {
  constexpr std::size_t kFirstSegmentAt = 226;
  constexpr std::uint16_t kRomSegment = 0xc000;
  const ByteView data = data_of(file, vbt.block(kBiosDataBlock));
  for (std::size_t at = kFirstSegmentAt; holds(data, at, 3); ++at) {
    if (read_u16(data, at) == kRomSegment) return vbt.block(kBiosDataBlock)->offset + at + 2;
  }
  return std::nullopt;
}

std::optional<BootObstacle> post_mode_obstacle(ByteView file, const ParsedVbt& vbt, Resolution panel) {
  const auto at = find_post_mode(file, vbt.header);
  if (!at) return std::nullopt;
  const auto size = size_of_mode(vbt.panels, file[*at]);
  if (!size || (size->width <= panel.width && size->height <= panel.height)) return std::nullopt;
  return BootObstacle{BootObstacle::Kind::post_mode,
                      fmt::format("block 254 sets the POST mode to {:02X}h ({}), which does not fit the panel's {}",
                                  file[*at], name_of(*size), name_of(panel)),
                      Edit{*at, {file[*at]}, {kTextMode}, "POST mode: 03h, text"}};
}

std::optional<BootObstacle> panel_off_obstacle(ByteView file, const ParsedVbt& vbt) {
  const auto bits = lvds_config_bits(vbt.header);
  if (!bits || !vbt.panels.first || quirks_of(vbt.header).ignores_lvds_config) return std::nullopt;
  const auto config = read_lvds_config(file, vbt.header);
  if (config != LvdsConfig::none && config != LvdsConfig::sdvo) return std::nullopt;
  std::vector<Edit> remedy;
  write_lvds_config(file, vbt.header, vbt.panels.first->link, remedy);
  return BootObstacle{BootObstacle::Kind::panel_off,
                      fmt::format("block 12 sets the active panel (LVDS_Config) to {}",
                                  config == LvdsConfig::none ? "none" : "one behind an SDVO encoder"),
                      remedy.at(0)};
}

// In a VBIOS every obstacle counts. A VBT outside one is for a GOP driver or the OS, and there only one does: Linux's
// i915 leaves an LVDS port off if block 12 says so (parse_driver_features()).
std::vector<BootObstacle> obstacles_that_count(const Image& image, const ParsedVbt& vbt, Resolution resolution) {
  constexpr int kFirstVersionForLinux = 134;
  if (image.rom_around(vbt.header.offset) != nullptr) return find_boot_obstacles(image.bytes, vbt, resolution);
  const auto off = panel_off_obstacle(image.bytes, vbt);
  const bool is_lvds = vbt.panels.first && vbt.panels.first->link == PanelLink::lvds;
  if (!off || !is_lvds || vbt.header.bdb_version < kFirstVersionForLinux) return {};
  return {*off};
}

}  // namespace

std::vector<BootObstacle> find_boot_obstacles(ByteView file, const ParsedVbt& vbt, Resolution resolution) {
  std::vector<BootObstacle> obstacles;
  if (vbt.panels.lists_devices && !vbt.panels.first) {
    obstacles.push_back({BootObstacle::Kind::no_panel, "block 2 lists no built-in panel among its child devices"});
  }
  for (auto& obstacle : {panel_off_obstacle(file, vbt), post_mode_obstacle(file, vbt, resolution)}) {
    if (obstacle) obstacles.push_back(*obstacle);
  }
  return obstacles;
}

void warn_of_boot_obstacles(const Image& image, const ParsedVbt& vbt, Resolution resolution, Findings& findings) {
  const bool is_in_rom = image.rom_around(vbt.header.offset) != nullptr;
  for (const BootObstacle& obstacle : obstacles_that_count(image, vbt, resolution)) {
    if (obstacle.kind == BootObstacle::Kind::panel_off) {
      findings.warning(
          "panel-switched-off", {image.file},
          obstacle.cause + (is_in_rom
                                ? ", so the ROM leaves the panel's port dark unless the system BIOS overrules that"
                                : ", so Linux's i915 leaves the LVDS port dark"),
          "'patch --panel-on' switches the panel on in the VBT");
    } else if (obstacle.kind == BootObstacle::Kind::post_mode) {
      findings.warning("post-mode-too-large", {image.file}, obstacle.cause + "; most ROMs then leave the panel dark",
                       "'patch --panel-on' sets text mode instead");
    }
  }
}

void plan_panel_on(const Image& image, const ParsedVbt& vbt, Resolution resolution, Plan& plan) {
  std::vector<std::string> changes;
  for (const BootObstacle& obstacle : obstacles_that_count(image, vbt, resolution)) {
    if (!obstacle.remedy) continue;
    plan.edits.push_back(*obstacle.remedy);
    changes.push_back(obstacle.remedy->meaning);
  }
  if (!changes.empty()) plan.terms.push_back({"panel on", join(changes, "; ")});
}

char edp_port_of(ByteView file, const Vbt& vbt) {
  const std::vector<ChildDevice> children = read_child_devices(file, vbt);
  const ChildDevice* panel = find_panel_device(children);
  const PortRow* row = panel != nullptr ? find_dvo_port(panel->field(child_device_config::kDvoPort)) : nullptr;
  return row != nullptr && row->link == PanelLink::edp ? row->letter : 'A';
}

}  // namespace dtdgen
