#include "emulator/display/chips_display.hpp"

#include "rompatch/chips/registers.hpp"

namespace dtdgen::emulator {
namespace {

constexpr std::uint16_t kFlatPanelPort = 0x3d0;  // each has its data port behind it
constexpr std::uint16_t kMultimediaPort = 0x3d2;
constexpr std::uint16_t kExtensionPort = 0x3d6;
constexpr std::uint8_t kXrStraps = 0x71;
constexpr std::uint8_t kXrDownCounter = 0xd2;
constexpr std::uint8_t kXrClocks = 0xc0;  // four registers each

IndexedRegisters& registers_at(ChipsDisplay& display, std::uint16_t port) {
  if (port >= kExtensionPort) return display.extension;
  return port >= kMultimediaPort ? display.multimedia : display.flat_panel;
}

// The size of the mode, from the VGA's CRT controller and the 69000's bits above it.
Size crtc_size(const Vga& vga, bool is_extended) {
  const auto& cr = vga.crtc.values;
  const int high = is_extended ? cr[0x31] & 0x0f : (cr[0x07] >> 1 & 1) | (cr[0x07] >> 5 & 2);
  return {(cr[0x01] + 1) * 8, cr[0x12] + (high << 8) + 1};
}

}  // namespace

ChipsDisplay make_chips_display(int slot) {
  ChipsDisplay display;
  display.extension.values[kXrStraps] = static_cast<std::uint8_t>(slot << 3);
  return display;
}

bool is_chips_port(std::uint16_t port) {
  const unsigned pair = port & ~1U;
  return pair == kFlatPanelPort || pair == kMultimediaPort || pair == kExtensionPort;
}

std::uint8_t read_chips_port(ChipsDisplay& display, std::uint16_t port) {
  const IndexedRegisters& registers = registers_at(display, port);
  return port % 2 == 0 ? registers.index : registers.values.at(registers.index);
}

void write_chips_port(ChipsDisplay& display, std::uint16_t port, std::uint8_t value, RegisterLog& log) {
  IndexedRegisters& registers = registers_at(display, port);
  if (port % 2 == 0) {
    registers.index = value;
    return;
  }
  const bool is_extension = port >= kExtensionPort;
  if (&registers != &display.multimedia)
    log_write(log, {is_extension ? Space::chips_extension : Space::chips_flat_panel, registers.index}, value);
  // The counter has run down at once, and the straps are pins.
  if (!is_extension || (registers.index != kXrDownCounter && registers.index != kXrStraps))
    registers.values.at(registers.index) = value;
}

PanelState read_chips_panel(const ChipsDisplay& display, const Vga& vga) {
  const FrRegisters& fr = display.flat_panel.values;
  const auto& xr = display.extension.values;
  if ((fr[0x01] & 2) == 0) return {std::nullopt, "the picture goes to the CRT alone"};
  const auto clock = std::span(xr).subspan(kXrClocks + 4U * std::min(fr[0x03] >> 2U & 3U, 2U), 4);
  const Synthesiser synthesiser{(clock[0] + 2) * ((clock[3] & 4) != 0 ? 1 : 4), clock[1] + 2, 1 << (clock[3] >> 4 & 7)};
  Timing timing = timing_of(fr, synthesised_khz(synthesiser.m, synthesiser.n, synthesiser.divisor));
  const auto [lines, delay] = pin_vsync(fr);
  Axis& frame = timing.vertical;
  frame = {frame.active, frame.front_porch + delay, lines, frame.blanking() - frame.front_porch - delay - lines,
           frame.polarity};
  const bool is_extended = (xr[0x09] & 1) != 0;
  return {Scanout{.interface = Interface::dpi,
                  .plane = is_extended ? Plane::graphics : Plane::vga,
                  .source = crtc_size(vga, is_extended),
                  .signal = {{timing.horizontal.active, frame.active},
                             registers_of(timing),
                             timing.horizontal.polarity,
                             frame.polarity,
                             timing.pixel_clock_khz},
                  .synthesiser = synthesiser},
          {}};
}

}  // namespace dtdgen::emulator
