#include "emulator/display/vga.hpp"

namespace dtdgen::emulator {
namespace {

// Ports and bits of the IBM VGA, which Intel's chips keep.
constexpr std::uint16_t kMonoCrtcIndexPort = 0x3b4;
constexpr std::uint16_t kMonoCrtcDataPort = 0x3b5;
constexpr std::uint16_t kMonoStatusPort = 0x3ba;
constexpr std::uint16_t kAttributeWritePort = 0x3c0;
constexpr std::uint16_t kAttributeReadPort = 0x3c1;
constexpr std::uint16_t kMiscOutputWritePort = 0x3c2;
constexpr std::uint16_t kSequencerIndexPort = 0x3c4;
constexpr std::uint16_t kSequencerDataPort = 0x3c5;
constexpr std::uint16_t kPixelMaskPort = 0x3c6;
constexpr std::uint16_t kPaletteReadIndexPort = 0x3c7;
constexpr std::uint16_t kPaletteWriteIndexPort = 0x3c8;
constexpr std::uint16_t kPaletteDataPort = 0x3c9;
constexpr std::uint16_t kMiscOutputReadPort = 0x3cc;
constexpr std::uint16_t kGraphicsIndexPort = 0x3ce;
constexpr std::uint16_t kGraphicsDataPort = 0x3cf;
constexpr std::uint16_t kCrtcIndexPort = 0x3d4;
constexpr std::uint16_t kCrtcDataPort = 0x3d5;
constexpr std::uint16_t kStatusPort = 0x3da;

constexpr unsigned kColourPorts = 0x01;  // miscellaneous output
constexpr unsigned kMemoryEnable = 0x02;
constexpr unsigned kAttributeIndex = 0x1f;   // the bit above it switches the palette on
constexpr std::uint8_t kDisplayIdle = 0x01;  // input kStatusPort 1
constexpr std::uint8_t kVerticalRetrace = 0x08;

std::uint8_t& selected(IndexedRegisters& registers) {
  return registers.values.at(registers.index);
}

std::uint8_t& next_palette_byte(Vga& vga) {
  return vga.palette.at(vga.palette_position++ % vga.palette.size());
}

// A frame passes in four reads, so that a wait for either edge of either bit ends.
std::uint8_t read_status(Vga& vga) {
  constexpr std::array<std::uint8_t, 4> frame{0, kDisplayIdle, kDisplayIdle | kVerticalRetrace,
                                              kDisplayIdle | kVerticalRetrace};
  vga.attribute_data_next = false;
  return frame.at(vga.status_reads++ % frame.size());
}

void write_selected(IndexedRegisters& registers, Space space, std::uint8_t value, RegisterLog& log) {
  selected(registers) = value;
  log_write(log, {space, registers.index}, value);
}

void write_attribute(Vga& vga, std::uint8_t value) {
  if (vga.attribute_data_next) {
    vga.attribute.values.at(vga.attribute.index & kAttributeIndex) = value;
  } else {
    vga.attribute.index = value;
  }
  vga.attribute_data_next = !vga.attribute_data_next;
}

}  // namespace

bool is_vga_port(const Vga& vga, std::uint16_t port) {
  const unsigned crtc_block = (vga.misc_output & kColourPorts) != 0 ? kCrtcIndexPort : kMonoCrtcIndexPort;
  return port / 16U == kAttributeWritePort / 16U || port / 16U == crtc_block / 16U;
}

std::uint8_t read_vga_port(Vga& vga, std::uint16_t port) {
  switch (port) {
    case kAttributeWritePort:
      return vga.attribute.index;
    case kAttributeReadPort:
      return vga.attribute.values.at(vga.attribute.index & kAttributeIndex);
    case kSequencerIndexPort:
      return vga.sequencer.index;
    case kSequencerDataPort:
      return selected(vga.sequencer);
    case kPixelMaskPort:
      return vga.pixel_mask;
    case kPaletteWriteIndexPort:
      return static_cast<std::uint8_t>(vga.palette_position / 3);
    case kPaletteDataPort:
      return next_palette_byte(vga);
    case kMiscOutputReadPort:
      return vga.misc_output;
    case kGraphicsIndexPort:
      return vga.graphics.index;
    case kGraphicsDataPort:
      return selected(vga.graphics);
    case kMonoCrtcIndexPort:
    case kCrtcIndexPort:
      return vga.crtc.index;
    case kMonoCrtcDataPort:
    case kCrtcDataPort:
      return selected(vga.crtc);
    case kMonoStatusPort:
    case kStatusPort:
      return read_status(vga);
    default:
      return 0;
  }
}

void write_vga_port(Vga& vga, std::uint16_t port, std::uint8_t value, RegisterLog& log) {
  switch (port) {
    case kAttributeWritePort:
      write_attribute(vga, value);
      break;
    case kMiscOutputWritePort:
      vga.misc_output = value;
      log_write(log, {Space::vga_misc_output, port}, value);
      break;
    case kSequencerIndexPort:
      vga.sequencer.index = value;
      break;
    case kSequencerDataPort:
      write_selected(vga.sequencer, Space::vga_sequencer, value, log);
      break;
    case kPixelMaskPort:
      vga.pixel_mask = value;
      break;
    case kPaletteReadIndexPort:
    case kPaletteWriteIndexPort:
      vga.palette_position = value * 3U;
      break;
    case kPaletteDataPort:
      next_palette_byte(vga) = value;
      break;
    case kGraphicsIndexPort:
      vga.graphics.index = value;
      break;
    case kGraphicsDataPort:
      write_selected(vga.graphics, Space::vga_graphics, value, log);
      break;
    case kMonoCrtcIndexPort:
    case kCrtcIndexPort:
      vga.crtc.index = value;
      break;
    case kMonoCrtcDataPort:
    case kCrtcDataPort:
      write_selected(vga.crtc, Space::vga_crtc, value, log);
      break;
    default:
      break;
  }
}

std::optional<std::uint32_t> window_offset(const Vga& vga, std::uint32_t address) {
  struct Range {
    std::uint32_t start;
    std::uint32_t end;
  };
  // Indexed by GR06 bits 3:2, "memory map select".
  constexpr std::array<Range, 4> maps{{{0xa0000, 0xc0000}, {0xa0000, 0xb0000}, {0xb0000, 0xb8000}, {0xb8000, 0xc0000}}};
  const Range map = maps.at(vga.graphics.values[6] / 4U % 4U);
  if ((vga.misc_output & kMemoryEnable) == 0 || address < map.start || address >= map.end) return std::nullopt;
  // Intel's GR10 bit 0 turns paging on, and GR11 is the page (965 Programmer's Reference Manual, volume 3).
  const std::uint32_t bank = (vga.graphics.values[0x10] & 1U) != 0 ? vga.graphics.values[0x11] : 0U;
  return (bank << 16U) + address - map.start;
}

}  // namespace dtdgen::emulator
