#include "emulator/display/aux_channel.hpp"

#include <algorithm>
#include <vector>

#include "emulator/display/registers.hpp"

namespace dtdgen::emulator {
namespace {

// DP_AUX_CH_CTL in Linux's i915 driver.
constexpr std::uint32_t kSend = bit(31);
constexpr std::uint32_t kDone = bit(30);
constexpr std::uint32_t kTimedOut = bit(28);
constexpr std::uint32_t kReceiveError = bit(25);
constexpr std::uint32_t kResults = kDone | kTimedOut | kReceiveError;  // writing a one clears each
constexpr unsigned kSizeShift = 20;
constexpr std::uint32_t kSizeField = 0x1fU << kSizeShift;

// A message starts in the high byte of the first data register.
unsigned shift_of(std::size_t index) {
  return 24 - 8 * static_cast<unsigned>(index % 4);
}

}  // namespace

void write_aux_control(AuxRegisters channel, std::uint32_t value, EdpSink* sink) {
  std::uint32_t& control = channel.front();
  control = (value & ~kResults) | (control & kResults & ~value);
  if ((value & kSend) == 0) return;

  const auto data = channel.subspan<1>();
  std::vector<std::uint8_t> request(std::min<std::size_t>((value & kSizeField) >> kSizeShift, data.size_bytes()));
  for (std::size_t i = 0; i < request.size(); ++i) request[i] = static_cast<std::uint8_t>(data[i / 4] >> shift_of(i));

  const auto reply = sink != nullptr ? answer_aux(*sink, request) : std::vector<std::uint8_t>{};
  std::ranges::fill(data, 0);
  for (std::size_t i = 0; i < reply.size(); ++i) data[i / 4] |= std::uint32_t{reply[i]} << shift_of(i);
  const auto size = static_cast<std::uint32_t>(reply.size());
  control = (control & ~(kSend | kResults | kSizeField)) | kDone | (reply.empty() ? kTimedOut : size << kSizeShift);
}

}  // namespace dtdgen::emulator
