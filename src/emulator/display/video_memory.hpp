// The memory that the picture lies in, by its offset in the aperture. The GTT is taken to map it one to one.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace dtdgen::emulator {

class VideoMemory {
 public:
  static constexpr std::uint32_t kSize = 32U << 20U;
  static constexpr std::uint32_t kBankSize = 0x10000;
  // What a byte holds until it is written. It is not black, so that memory which nobody cleared shows.
  static constexpr std::uint8_t kUnwritten = 0x6b;

  [[nodiscard]] std::uint8_t read(std::uint32_t offset) const {
    return has_bank_at(offset) ? banks_[offset / kBankSize][offset % kBankSize] : kUnwritten;
  }
  void read(std::uint32_t offset, std::span<std::uint8_t> into) const;

  // What lies past the end is lost.
  void write(std::uint32_t offset, std::span<const std::uint8_t> bytes);

  // Makes every byte kUnwritten again.
  void forget();

 private:
  using Bank = std::vector<std::uint8_t>;  // empty until it is first written

  [[nodiscard]] bool has_bank_at(std::uint32_t offset) const {
    return offset < kSize && !banks_[offset / kBankSize].empty();
  }

  std::array<Bank, kSize / kBankSize> banks_;
};

}  // namespace dtdgen::emulator
