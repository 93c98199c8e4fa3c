#include "emulator/display/edp_sink.hpp"

#include <algorithm>

namespace dtdgen::emulator {
namespace {

// Commands, replies and DPCD addresses are those of Linux's drm_dp.h.
constexpr unsigned kNativeCommand = 0x80;
constexpr unsigned kReadCommand = 0x10;
constexpr std::uint8_t kAcknowledge = 0x00;
constexpr std::uint8_t kI2cRefused = 0x40;
constexpr std::uint8_t kI2cDeferred = 0x80;
constexpr std::size_t kHeaderSize = 3;  // the command and a 20-bit address; a length may follow
constexpr std::size_t kMaxPayload = 16;

// VESA E-DDC's address for the EDID, and the header of EDID 1.4, section 3.3.
constexpr std::uint32_t kEdidI2cAddress = 0x50;
constexpr std::array<std::uint8_t, 8> kEdidHeader{0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00};

constexpr std::uint32_t kLinkConfigStart = 0x100;  // starts with LINK_BW_SET
constexpr std::uint32_t kLinkRateUnitKhz = 27'000;

struct DpcdByte {
  std::uint32_t address;
  std::uint8_t value;
};

constexpr auto kFixedBytes = std::to_array<DpcdByte>({
    {0x000, 0x11},  // DPCD 1.1
    {0x001, 0x0a},  // up to 2.7 Gbit/s a lane
    {0x002, 0x84},  // four lanes, enhanced framing
    {0x003, 0x01},  // down-spread
    {0x006, 0x01},  // 8b/10b coding
    {0x00d, 0x01},  // eDP's alternate scrambler reset
    {0x200, 0x01},  // one sink
    {0x202, 0x77},  // lanes 0 and 1: clock recovered, equalised, symbols locked
    {0x203, 0x77},  // lanes 2 and 3 likewise
    {0x204, 0x01},  // the lanes are aligned
    {0x205, 0x01},  // in sync
    {0x600, 0x01},  // powered
});

bool is_link_config(const EdpSink& sink, std::uint32_t address) {
  return address - kLinkConfigStart < sink.link_config.size();
}

std::uint8_t read_dpcd(const EdpSink& sink, std::uint32_t address) {
  if (is_link_config(sink, address)) {
    return sink.link_config.at(address - kLinkConfigStart);
  }
  const auto* fixed = std::ranges::find(kFixedBytes, address, &DpcdByte::address);
  return fixed == kFixedBytes.end() ? 0 : fixed->value;
}

void write_dpcd(EdpSink& sink, std::uint32_t address, std::span<const std::uint8_t> data) {
  for (const std::uint8_t byte : data) {
    if (is_link_config(sink, address)) {
      sink.link_config.at(address - kLinkConfigStart) = byte;
    }
    ++address;
  }
}

std::vector<std::uint8_t> read_edid(EdpSink& sink, unsigned count) {
  if (sink.edid_position + count > kEdidHeader.size()) {
    return {kI2cDeferred};
  }
  std::vector<std::uint8_t> reply{kAcknowledge};
  for (unsigned i = 0; i < count; ++i) {
    reply.push_back(kEdidHeader.at(sink.edid_position++));
  }
  return reply;
}

}  // namespace

std::vector<std::uint8_t> answer_aux(EdpSink& sink, std::span<const std::uint8_t> request) {
  const bool has_length = request.size() > kHeaderSize;
  if (request.size() < kHeaderSize || (has_length && request[kHeaderSize] >= kMaxPayload)) {
    return {};
  }
  const bool native = (request[0] & kNativeCommand) != 0;
  const bool read = (request[0] & kReadCommand) != 0;
  const std::uint32_t address = (request[0] % 16U * 256U + request[1]) * 256U + request[2];
  const unsigned count = has_length ? request[kHeaderSize] + 1U : 0;
  const auto data = request.subspan(has_length ? kHeaderSize + 1 : kHeaderSize);

  std::vector<std::uint8_t> reply{kAcknowledge};
  if (native && read) {
    for (unsigned i = 0; i < count; ++i) {
      reply.push_back(read_dpcd(sink, address + i));
    }
  } else if (native) {
    write_dpcd(sink, address, data);
  } else if (address != kEdidI2cAddress) {
    reply = {kI2cRefused};
  } else if (read) {
    reply = read_edid(sink, count);
  } else if (!data.empty()) {
    sink.edid_position = data.front();
  }
  return reply;
}

std::uint32_t link_clock_khz(const EdpSink& sink) {
  return sink.link_config[0] * kLinkRateUnitKhz;
}

}  // namespace dtdgen::emulator
