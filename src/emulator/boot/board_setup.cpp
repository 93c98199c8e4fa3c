#include "emulator/boot/board_setup.hpp"

#include <algorithm>

namespace dtdgen::emulator {
namespace {

const Slot* slot_in_use(const Rom& rom, const BiosAnswers& answers) {
  if (!rom.vbt || rom.vbt->panels.slots.empty()) return nullptr;
  const VbtPanels& panels = rom.vbt->panels;
  const auto index = static_cast<std::size_t>(answers.panel_slot.value_or(panels.slot_type));
  return &panels.slots[index < panels.slots.size() ? index : 0];
}

// Unless the panel file says otherwise, the emulated panel has four lanes of 2.7 Gbit/s. Where those may be too slow
// for its timing, it has the chip's highest rate.
void set_up_sink(EdpSink& sink, const Rom& rom, const SimulationOptions& options) {
  constexpr std::int64_t kDeepestPixel = 30;
  const Slot* slot = slot_in_use(rom, options.answers);
  const int slot_khz = slot != nullptr && slot->dtd ? slot->dtd->timing.pixel_clock_khz : 0;
  const int clock_khz = options.panel ? options.panel->pixel_clock_khz : slot_khz;
  sink.lanes = static_cast<int>(options.settings.value(Setting::edp_lanes).value_or(sink.lanes));
  const Platform* platform = platform_of(rom.device, true);
  if (platform != nullptr && clock_khz * kDeepestPixel > sink.lane_kbps * sink.lanes * 8 / 10) {
    sink.lane_kbps = std::max<std::int64_t>(sink.lane_kbps, platform->lanes.edp_kbps);
  }
  sink.lane_kbps = options.settings.value(Setting::edp_link_rate).value_or(sink.lane_kbps);
}

}  // namespace

void set_up_board(Machine& machine, const Rom& rom, const SimulationOptions& options) {
  machine.answers = options.answers;
  // A ROM that is told to boot on a display that its VBT lacks may look for it for ever.
  machine.answers.has_panel = !rom.vbt || rom.vbt->panels.first || !rom.vbt->panels.lists_devices;
  if (rom.device.register_set == chips) {
    machine.answers.has_panel = false;  // its 5F35h is another call than Intel's
    machine.chips = make_chips_display(options.answers.panel_slot.value_or(0));
  }
  if (rom.vbt) machine.gpu.edp_port = static_cast<unsigned>(edp_port_of(rom.image, rom.vbt->header) - 'A');
  set_up_sink(machine.gpu.sink, rom, options);
}

bool has_spread_at_100_mhz(const Rom& rom, const Machine& machine) {
  if (!rom.vbt) return false;
  const auto in_memory = [&](int id) {
    const VbtBlock* block = rom.vbt->header.block(id);
    if (block == nullptr || block->offset - rom.offset + block->size > rom.bytes.size()) return ByteView();
    return slice(machine.memory, kRomAddress + block->offset - rom.offset, block->size);
  };
  // Not every ROM that obeys the slot's bit copies it to block 1, where Linux reads it.
  const ByteView options = in_memory(kPanelOptionsBlock);
  if (rom.device.quirks.obeys_slot_ssc_frequency && holds(options, bdb_lfp_options::kSscFreq, 2)) {
    const int slot = options[bdb_lfp_options::kPanelType];
    if (slot < kSlotCount) return (read_u16(options, bdb_lfp_options::kSscFreq) >> slot & 1) != 0;
  }
  const ByteView features = in_memory(kGeneralFeaturesBlock);
  return holds(features, bdb_general_features::kSscFlags, 1) &&
         (features[bdb_general_features::kSscFlags] & bdb_general_features::kSscFreqBit) != 0;
}

std::vector<BootObstacle> obstacles_of(const Rom& rom, const BiosAnswers& answers) {
  const Slot* slot = slot_in_use(rom, answers);
  return slot != nullptr ? find_boot_obstacles(rom.image, *rom.vbt, slot->resolution) : std::vector<BootObstacle>{};
}

const Platform* platform_of(const GraphicsDevice& device, bool is_edp) {
  const Platform* platform = find_platform(device.platform);
  return platform != nullptr && is_edp ? &edp_variant(*platform) : platform;
}

}  // namespace dtdgen::emulator
