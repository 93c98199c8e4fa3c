#include "emulator/boot/vbe_client.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>

#include "rompatch/resident/boot_logo.hpp"

namespace dtdgen::emulator {
namespace {

constexpr std::uint32_t kVbeBuffer = kVbeBufferSegment * 16;
constexpr std::uint32_t kVbeBufferSize = 512;
constexpr std::uint16_t kVbeSetWindow = 0x4f05;
constexpr std::uint16_t kVbeSetDacWidth = 0x4f08;

// Finds the address of each byte of the picture, and moves the window as it goes.
class Pen {
 public:
  Pen(Board& board, const ModeInfo& mode, Access access) : board_(board), mode_(mode), access_(access) {}

  std::uint32_t address_of(std::uint32_t offset) {
    if (access_ == Access::linear) return mode_.linear_address + offset;
    if (offset / VideoMemory::kBankSize != bank_) move_window(offset / VideoMemory::kBankSize);
    return kVgaWindowStart + offset % VideoMemory::kBankSize;
  }

  void write(std::uint32_t offset, ByteView bytes) {
    while (!bytes.empty()) {
      const auto count = static_cast<std::uint32_t>(
          std::min<std::size_t>(bytes.size(), VideoMemory::kBankSize - offset % VideoMemory::kBankSize));
      write_video_block(board_.machine, address_of(offset), bytes.first(count));
      bytes = bytes.subspan(count);
      offset += count;
    }
  }

 private:
  void move_window(std::uint32_t bank) {
    bank_ = bank;
    const std::uint32_t position = bank * VideoMemory::kBankSize / std::max(mode_.window_step, 1U);
    if (access_ == Access::window_function) aim_far_call(board_.machine, mode_.window_function);
    board_.call(access_ == Access::banks ? Entry::int10 : Entry::far_call, {.eax = kVbeSetWindow, .edx = position});
  }

  Board& board_;
  const ModeInfo& mode_;
  Access access_;
  std::uint32_t bank_ = ~0U;  // none yet
};

// Each channel cut to its number of bits: packed, and as it will show.
struct Cut {
  std::uint32_t packed = 0;
  std::uint32_t shown = 0;
};

Cut cut_colour(std::uint32_t colour, unsigned red_and_blue, unsigned green) {
  Cut cut;
  for (const unsigned shift : {16U, 8U, 0U}) {
    const unsigned width = shift == 8 ? green : red_and_blue;
    const std::uint32_t channel = (colour >> shift & 0xffU) >> (8 - width);
    cut = {cut.packed << width | channel, cut.shown << 8U | widened(channel, width)};
  }
  return cut;
}

// Gives a colour its pixel value, loading the palette on the way. Entry 0 is black, as cleared memory must show.
class Inks {
 public:
  Inks(Board& board, unsigned depth) : machine_(board.machine), depth_(depth) {
    if (depth != 8) return;
    const CallRegisters answer = board.int10({.eax = kVbeSetDacWidth, .ebx = 0x0800});
    if ((answer.eax & 0xffffU) == kVbeDone && (answer.ebx & 0xff00U) == 0x0800) dac_bits_ = 8;
    mix(0);
  }

  Cut mix(std::uint32_t colour) {
    if (depth_ > 16) return {colour, colour};
    if (depth_ > 8) return cut_colour(colour, 5, depth_ == 16 ? 6 : 5);
    const auto index = next_index();
    const auto [entry, is_new] =
        entries_.try_emplace(colour, Cut{index, cut_colour(colour, dac_bits_, dac_bits_).shown});
    if (is_new) {
      write_port(machine_, kDacIndexPort, 1, index);
      for (const unsigned shift : {16U, 8U, 0U})
        write_port(machine_, kDacDataPort, 1, (colour >> shift & 0xffU) >> (8 - dac_bits_));
    }
    return entry->second;
  }

 private:
  // 0, then 64 to 255, then 1 to 63.
  [[nodiscard]] std::uint32_t next_index() const {
    const auto count = static_cast<std::uint32_t>(entries_.size());
    return count == 0 ? 0 : (count + kFirstLogoEntry - 2) % 255 + 1;
  }

  Machine& machine_;
  unsigned depth_;
  unsigned dac_bits_ = 6;
  std::map<std::uint32_t, Cut> entries_;
};

}  // namespace

CallRegisters Board::call(Entry entry, CallRegisters registers) {
  if (!stop) stop = call_rom(cpu, machine, entry, registers);
  return registers;
}

CallRegisters Board::int10(CallRegisters registers) {
  std::fill_n(&machine.memory[kVbeBuffer], kVbeBufferSize, 0);
  registers.es = kVbeBufferSegment;
  return call(Entry::int10, registers);
}

bool Board::vbe(std::uint32_t ax, std::uint32_t bx, std::uint32_t cx, std::uint32_t dx) {
  return (int10({ax, bx, cx, dx}).eax & 0xffffU) == kVbeDone && !stop;
}

std::optional<ModeInfo> read_mode_info(Machine& machine) {
  const auto field = [&](std::uint32_t at, unsigned size) { return read_memory(machine, kVbeBuffer + at, size); };
  const std::uint32_t attributes = field(0x00, 2);
  if ((attributes & 0x01U) == 0) return std::nullopt;
  return ModeInfo{.size = {static_cast<int>(field(0x12, 2)), static_cast<int>(field(0x14, 2))},
                  .bits_per_pixel = field(0x19, 1),
                  .pitch = field(0x10, 2),
                  .window_step = field(0x04, 2) * 1024,
                  .window_function = field(0x0c, 4),
                  .linear_address = (attributes & 0x80U) != 0 ? field(0x28, 4) : 0};
}

std::vector<int> ask_mode_list(Board& board) {
  constexpr std::size_t kMostModes = 256;
  std::vector<int> modes;
  if (!board.vbe(kVbeInfo)) return modes;
  const std::uint32_t pointer = read_memory(board.machine, kVbeBuffer + 0x0e, 4);
  for (std::uint32_t at = (pointer >> 16U) * 16 + (pointer & 0xffffU); modes.size() < kMostModes; at += 2) {
    const std::uint32_t mode = read_memory(board.machine, at, 2);
    if (mode == 0xffff) break;
    modes.push_back(static_cast<int>(mode));
  }
  return modes;
}

std::uint8_t read_picture_byte(Board& board, const ModeInfo& mode, Access access, std::uint32_t offset) {
  return static_cast<std::uint8_t>(read_memory(board.machine, Pen(board, mode, access).address_of(offset), 1));
}

Picture draw_picture(Board& board, const ModeInfo& mode, Access access, Picture picture) {
  const unsigned bytes = (std::clamp(mode.bits_per_pixel, 8U, 32U) + 7) / 8;
  Inks inks(board, std::max(mode.bits_per_pixel, 8U));
  Pen pen(board, mode, access);
  std::uint32_t colour = 0;
  Cut ink = inks.mix(colour);
  auto pixel = picture.pixels.begin();
  Bytes row(static_cast<std::size_t>(picture.size.width) * bytes);
  for (std::uint32_t y = 0; y < static_cast<std::uint32_t>(picture.size.height); ++y) {
    for (auto byte = row.begin(); byte != row.end(); ++pixel) {
      if (*pixel != colour) ink = inks.mix(colour = *pixel);
      *pixel = ink.shown;
      for (unsigned i = 0; i < bytes; ++i) *byte++ = static_cast<std::uint8_t>(ink.packed >> (8 * i));
    }
    pen.write(y * mode.pitch, row);
  }
  return picture;
}

Picture test_picture(Size size) {
  constexpr int kTiles = 13;  // each way; with white and black, 171 colours
  constexpr int kRadius = 200;
  Picture picture = black_picture(size);
  auto pixel = picture.pixels.begin();
  for (int y = 0; y < size.height; ++y) {
    const auto down = static_cast<std::uint32_t>(y * kTiles / size.height);
    const int dy = 2 * y + 1 - size.height;  // in half pixels from the centre
    for (int x = 0; x < size.width; ++x) {
      const auto across = static_cast<std::uint32_t>(x * kTiles / size.width);
      const int dx = 2 * x + 1 - size.width;
      const bool on_frame = std::abs(dx) > size.width - 5 || std::abs(dy) > size.height - 5;
      const bool on_cross = std::abs(dx) == 1 || std::abs(dy) == 1;
      const bool on_circle = std::abs(dx * dx + dy * dy - 4 * kRadius * kRadius) < 8 * kRadius;
      *pixel++ =
          on_frame || on_cross || on_circle ? 0xffffffU : (16 + 16 * across) << 16U | (16 + 16 * down) << 8U | 0x80U;
    }
  }
  return picture;
}

}  // namespace dtdgen::emulator
