#include "rompatch/vbt/boot_settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "rompatch/chip.hpp"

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
  const auto size = at ? size_of_mode(vbt.panels, file[*at]) : std::nullopt;
  if (!size || (size->width <= panel.width && size->height <= panel.height)) return std::nullopt;
  return BootObstacle{BootObstacle::Kind::post_mode,
                      fmt::format("block 254 sets the POST mode to {:02X}h ({}), which does not fit the panel's {}",
                                  file[*at], name_of(*size), name_of(panel)),
                      Edit{*at, {file[*at]}, {kTextMode}, "POST mode: 03h, text"}};
}

// $LVDS_Config, which Intel's editor calls "Active Local Flat Panel Configuration".
std::optional<BootObstacle> panel_off_obstacle(ByteView file, const ParsedVbt& vbt) {
  constexpr std::size_t kConfigAt = 8;
  constexpr unsigned kShift = 3;
  enum : unsigned { none, lvds, sdvo, edp };
  const VbtBlock* block = vbt.header.block(kDriverFeaturesBlock);
  const bool is_unread = quirks_of(vbt.header).ignores_lvds_config;
  if (is_unread || !holds(data_of(file, block), kConfigAt, 1) || !vbt.panels.first) return std::nullopt;
  const std::size_t at = block->offset + kConfigAt;
  const unsigned config = file[at] >> kShift & 3U;
  if (config != none && config != sdvo) return std::nullopt;
  const PanelLink link = vbt.panels.first->link;
  const auto byte =
      static_cast<std::uint8_t>((file[at] & ~(3U << kShift)) | (link == PanelLink::lvds ? lvds : edp) << kShift);
  return BootObstacle{BootObstacle::Kind::panel_off,
                      fmt::format("block 12 sets the active panel (LVDS_Config) to {}",
                                  config == none ? "none" : "one behind an SDVO encoder"),
                      Edit{at, {file[at]}, {byte}, fmt::format("active panel: the chip's own {} port", name_of(link))}};
}

// A table outside a ROM is for a GOP driver or the OS, and later ones leave these fields stale. Linux's i915 reads the
// active panel all the same, for LVDS alone: parse_driver_features().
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

void plan_panel_on(const Image& image, const ParsedVbt& vbt, Resolution resolution, std::vector<Edit>& edits) {
  for (const BootObstacle& obstacle : obstacles_that_count(image, vbt, resolution)) {
    if (obstacle.remedy) edits.push_back(*obstacle.remedy);
  }
}

unsigned edp_port_of(ByteView file, const Vbt& vbt) {
  // Linux, intel_vbt_defs.h: dvo_port of the first child, which is the panel's, and DVO_PORT_DPB to DVO_PORT_DPD.
  constexpr std::size_t kHandleAt = 5;
  constexpr std::size_t kPortAt = kHandleAt + 16;
  constexpr unsigned kPortB = 7;
  const ByteView data = data_of(file, vbt.block(kChildDevicesBlock));
  if (!holds(data, kPortAt, 1) || read_u16(data, kHandleAt) != 8) return 0;
  return data[kPortAt] >= kPortB && data[kPortAt] < kPortB + 3 ? data[kPortAt] - kPortB + 1 : 0;
}

}  // namespace dtdgen
