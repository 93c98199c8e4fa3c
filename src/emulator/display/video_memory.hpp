// The memory that the picture lies in, by its offset in the aperture. The GTT is taken to map it one to one.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>

namespace dtdgen::emulator {

class VideoMemory {
 public:
  static constexpr std::uint32_t kSize = 32U << 20U;
  static constexpr std::uint32_t kBankSize = 0x10000;
  // What a byte holds until it is written. It is not black, so that memory which nobody cleared shows.
  static constexpr std::uint8_t kUnwritten = 0x6b;

  [[nodiscard]] std::uint8_t read(std::uint32_t offset) const {
    const Bank* bank = offset < kSize ? banks_[offset / kBankSize].get() : nullptr;
    return bank != nullptr ? (*bank)[offset % kBankSize] : kUnwritten;
  }
  void read(std::uint32_t offset, std::span<std::uint8_t> into) const;

  // What lies past the end is lost.
  void write(std::uint32_t offset, std::span<const std::uint8_t> bytes);

  // Makes every byte kUnwritten again.
  void forget();

 private:
  using Bank = std::array<std::uint8_t, kBankSize>;
  std::array<std::unique_ptr<Bank>, kSize / kBankSize> banks_;  // made when first written
};

}  // namespace dtdgen::emulator
