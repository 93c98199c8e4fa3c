#include "emulator/display/video_memory.hpp"

#include <algorithm>

namespace dtdgen::emulator {
namespace {

// How many of `size` bytes from `offset` on lie in one bank.
std::uint32_t within_bank(std::uint32_t offset, std::size_t size) {
  return static_cast<std::uint32_t>(
      std::min<std::size_t>(size, VideoMemory::kBankSize - offset % VideoMemory::kBankSize));
}

}  // namespace

void VideoMemory::read(std::uint32_t offset, std::span<std::uint8_t> into) const {
  while (!into.empty()) {
    const std::uint32_t count = within_bank(offset, into.size());
    if (has_bank_at(offset)) {
      std::copy_n(&banks_[offset / kBankSize][offset % kBankSize], count, into.begin());
    } else {
      std::fill_n(into.begin(), count, kUnwritten);
    }
    into = into.subspan(count);
    offset += count;
  }
}

void VideoMemory::write(std::uint32_t offset, std::span<const std::uint8_t> bytes) {
  while (!bytes.empty() && offset < kSize) {
    const std::uint32_t count = within_bank(offset, bytes.size());
    Bank& bank = banks_[offset / kBankSize];
    if (bank.empty()) bank.assign(kBankSize, kUnwritten);
    std::copy_n(bytes.begin(), count, &bank[offset % kBankSize]);
    bytes = bytes.subspan(count);
    offset += count;
  }
}

void VideoMemory::forget() {
  for (Bank& bank : banks_) bank.clear();
}

}  // namespace dtdgen::emulator
