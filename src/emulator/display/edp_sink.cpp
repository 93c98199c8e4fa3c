#include "emulator/display/edp_sink.hpp"

#include <algorithm>
#include <optional>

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
constexpr std::size_t kLinkRateSet = 0x15;         // from there on
constexpr int kLinkRateUnitKhz = 27'000;
constexpr std::uint32_t kRateTable = 0x010;  // of eDP 1.4: eight words that count 200 kbit/s
constexpr std::uint32_t kLaneStatus = 0x202;
constexpr std::uint32_t kEdpRevision = 0x700;

// DisplayPort's own rates, in kbit/s. A panel with another lists its rates in the table.
constexpr auto kCommonRates = std::to_array<std::int64_t>({1'620'000, 2'700'000, 5'400'000, 8'100'000});

struct DpcdByte {
  std::uint32_t address;
  std::uint8_t value;
};

constexpr auto kFixedBytes = std::to_array<DpcdByte>({
    {0x003, 0x01},  // down-spread
    {0x006, 0x01},  // 8b/10b coding
    {0x00d, 0x01},  // eDP's alternate scrambler reset
    {0x200, 0x01},  // one sink
    {0x204, 0x01},  // the lanes are aligned
    {0x205, 0x01},  // in sync
    {0x600, 0x01},  // powered
});

bool is_link_config(const EdpSink& sink, std::uint32_t address) {
  return address - kLinkConfigStart < sink.link_config.size();
}

std::vector<std::int64_t> common_rates(const EdpSink& sink) {
  return {kCommonRates.begin(), std::upper_bound(kCommonRates.begin() + 1, kCommonRates.end(), sink.lane_kbps)};
}

// Empty for a panel that needs none.
std::vector<std::int64_t> rate_table(const EdpSink& sink) {
  std::vector<std::int64_t> rates = common_rates(sink);
  if (rates.back() == sink.lane_kbps) return {};
  rates.push_back(sink.lane_kbps);
  return rates;
}

std::optional<std::int64_t> read_capability(const EdpSink& sink, std::uint32_t address) {
  const bool is_fast = sink.lane_kbps > kCommonRates[1];
  if (address == 0x000) return is_fast ? 0x12 : 0x11;  // the DPCD's revision
  if (address == 0x001) return common_rates(sink).back() / 10 / kLinkRateUnitKhz;
  if (address == 0x002) return sink.lanes + (is_fast ? 0xc0 : 0x80);  // enhanced framing, and training pattern 3
  const std::vector<std::int64_t> table = rate_table(sink);
  if (address == kEdpRevision && !table.empty()) return 3;  // 1.4
  if (address - kRateTable >= 2 * table.size()) return std::nullopt;
  const std::int64_t word = table[(address - kRateTable) / 2] / 200;
  return address % 2 == 0 ? word % 256 : word / 256;
}

// The status of lanes `first` and `first + 1`, in four bits each. A lane that is in use reports 7: it is trained.
std::uint8_t lane_status(const EdpSink& sink, int first) {
  const int in_use = announced_lanes(sink) != 0 ? std::min(announced_lanes(sink), sink.lanes) : sink.lanes;
  if (in_use <= first) return 0x00;
  return in_use > first + 1 ? 0x77 : 0x07;
}

std::uint8_t read_dpcd(const EdpSink& sink, std::uint32_t address) {
  if (const auto capability = read_capability(sink, address)) return static_cast<std::uint8_t>(*capability);
  if (address == kLaneStatus || address == kLaneStatus + 1) return lane_status(sink, address == kLaneStatus ? 0 : 2);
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

int announced_clock_khz(const EdpSink& sink) {
  const std::vector<std::int64_t> table = rate_table(sink);
  const std::size_t index = sink.link_config[kLinkRateSet] % 8U;
  const bool is_by_table = sink.link_config[0] == 0 && announced_lanes(sink) != 0 && index < table.size();
  return is_by_table ? static_cast<int>(table[index] / 10) : sink.link_config[0] * kLinkRateUnitKhz;
}

int announced_lanes(const EdpSink& sink) {
  return sink.link_config[1] % 32;
}

}  // namespace dtdgen::emulator
