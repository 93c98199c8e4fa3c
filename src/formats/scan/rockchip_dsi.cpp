#include "formats/scan/rockchip_dsi.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "formats/scan/c_text.hpp"
#include "formats/scan/conditionals.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::string_view kInitProperty = "panel-init-sequence";
constexpr std::string_view kExitProperty = "panel-exit-sequence";

// dt-bindings/display/drm_mipi_dsi.h. The other flags say nothing that a panel file holds.
constexpr Constant kVideoFlag = {"MIPI_DSI_MODE_VIDEO", 1};
constexpr Constant kBurstFlag = {"MIPI_DSI_MODE_VIDEO_BURST", 2};
constexpr Constant kSyncPulseFlag = {"MIPI_DSI_MODE_VIDEO_SYNC_PULSE", 4};
constexpr std::array kDsiFlagNames = {kVideoFlag, kBurstFlag, kSyncPulseFlag};
constexpr auto kDsiFormatNames = std::to_array<Constant>({{"MIPI_DSI_FMT_RGB888", 0},
                                                          {"MIPI_DSI_FMT_RGB666", 1},
                                                          {"MIPI_DSI_FMT_RGB666_PACKED", 2},
                                                          {"MIPI_DSI_FMT_RGB565", 3}});
constexpr auto kDepthOfDsiFormat = std::to_array<std::int64_t>({24, 18, 18, 16});

// Of a property whose value is a number, or macros joined by "|". Empty where it has a macro that is not MIPI_DSI_*.
std::optional<std::int64_t> flags_value(const DtsProperty& property, std::span<const Constant> names) {
  std::int64_t value = 0;
  for (const Token& token : property.value) {
    const auto known = std::ranges::find(names, token.text, &Constant::name);
    const bool is_mark = token.text.size() == 1 && std::string_view("<>()|").find(token.text) != std::string_view::npos;
    if (known != names.end()) {
      value |= known->value;
    } else if (const auto number = parse_integer(token.text)) {
      value |= *number;
    } else if (!is_mark && !token.text.starts_with("MIPI_DSI_")) {
      return std::nullopt;
    }
  }
  return value;
}

std::int64_t mode_of_flags(std::int64_t flags) {
  if ((flags & kVideoFlag.value) == 0) return kCommandMode;
  if ((flags & kBurstFlag.value) != 0) return kBurstMode;
  return (flags & kSyncPulseFlag.value) != 0 ? kSyncPulseMode : kSyncEventMode;
}

struct RockchipReader {
  std::span<const Interval> branches;
  Candidate& candidate;

  // Null where there is none. Refuses a property on which, or on a part of which, the preprocessor decides.
  [[nodiscard]] const DtsProperty* find(const DtsNode& node, std::string_view name) const {
    const DtsProperty* property = node.find(name);
    if (property == nullptr) return nullptr;
    if (property->conditional != 0) refuse_conditional(candidate.sheet.file, property->conditional);
    for (const Token& token : property->value) {
      const Interval branch = branches[static_cast<std::size_t>(token.at.line)];
      if (!branch.contains(property->at.line)) refuse_conditional(candidate.sheet.file, static_cast<int>(branch.low));
    }
    return property;
  }

  // The same for a number.
  [[nodiscard]] std::optional<Stated> number(const DtsNode& node, std::string_view name,
                                             std::span<const Constant> names = {}) const {
    const DtsProperty* property = find(node, name);
    if (property == nullptr) return std::nullopt;
    const auto value = flags_value(*property, names);
    if (!value) warn_dropped(candidate, property->at, fmt::format("{}, which is not a plain number,", name));
    return value ? std::optional(Stated{*value, property->at}) : std::nullopt;
  }

  [[noreturn]] void refuse_bytes(const DtsProperty& property, Position at, std::string_view fault) const {
    refuse("bad-value", candidate.sheet.place(at), fmt::format("{} {}", property.name, fault),
           "each command is hexadecimal bytes: the data type, a delay in ms, the length, and that many more");
  }
};

struct PlacedByte {
  std::uint8_t value;
  Position at;
};

// Adds the bytes of one word of "[05 78 0111]", or of one cell that is `width` bytes wide. False for any other word.
bool add_dts_bytes(const Token& word, std::optional<std::size_t> width, std::vector<PlacedByte>& bytes) {
  if (width) {
    const auto cell = parse_integer(word.text);
    if (!cell || *cell >> (8 * *width) != 0) return false;
    for (std::size_t i = *width; i-- > 0;) bytes.push_back({static_cast<std::uint8_t>(*cell >> (8 * i)), word.at});
    return true;
  }
  for (std::size_t i = 0; i < word.text.size(); i += 2) {
    const auto byte = parse_integer(fmt::format("0x{}", word.text.substr(i, 2)));
    if (!byte || i + 1 == word.text.size()) return false;
    bytes.push_back({static_cast<std::uint8_t>(*byte), word.at});
  }
  return true;
}

// "[05 78 01 11]", "/bits/ 8 <0x05 ...>", or "<0x5780111>", which dtc writes when it decompiles a multiple of 4 bytes.
std::vector<PlacedByte> dts_bytes_of(const RockchipReader& reader, const DtsProperty& property) {
  Tokens tokens = property.value;
  std::size_t cell_width = 4;
  if (tokens.size() > 4 && tokens[1].is("bits") && tokens[3].is("8")) {
    cell_width = 1;
    tokens = tokens.subspan(4);
  }
  std::vector<PlacedByte> bytes;
  std::string_view closing;  // the bracket that is awaited
  for (const Token& token : tokens) {
    if (closing.empty() && token.is(",")) continue;
    if (closing.empty() && (token.is("[") || token.is("<"))) {
      closing = token.is("[") ? "]" : ">";
    } else if (!closing.empty() && token.is(closing)) {
      closing = {};
    } else if (closing.empty() || token.is_string ||
               !add_dts_bytes(token, closing == ">" ? std::optional(cell_width) : std::nullopt, bytes)) {
      reader.refuse_bytes(property, token.at, fmt::format("has {} where a byte belongs", quote(token.text)));
    }
  }
  if (!closing.empty()) reader.refuse_bytes(property, property.at, "lacks its closing bracket");
  return bytes;
}

// Empty, with a warning, for a list that has a packet which no panel file can state.
std::optional<DsiCommandList> read_rockchip_sequence(const RockchipReader& reader, const DtsProperty& property) {
  constexpr std::size_t kHeaderSize = 3;  // the data type, the delay after the packet in ms, and the length
  const std::vector<PlacedByte> bytes = dts_bytes_of(reader, property);
  DsiCommandList list{.at = property.at};
  for (std::span<const PlacedByte> rest = bytes; !rest.empty();) {
    if (rest.size() < kHeaderSize || rest.size() < kHeaderSize + rest[2].value)
      reader.refuse_bytes(property, rest[0].at, "ends within this command, so its length or an earlier one is wrong");
    Bytes payload;
    for (const PlacedByte& byte : rest.subspan(kHeaderSize, rest[2].value)) payload.push_back(byte.value);
    const auto packet = packet_of(rest[0].value, payload);
    if (!packet) {
      reader.candidate.findings.warning(
          "setting-dropped", reader.candidate.sheet.place(rest[0].at),
          fmt::format(
              "the DSI commands are left out: this packet of {} has the data type {:02X}h and {}, and is no DCS "
              "or generic write",
              property.name, rest[0].value, counted(std::ssize(payload), "byte")),
          "check the length of the command before it; a VBT can send only writes");
      return std::nullopt;
    }
    list.commands.push_back(*packet);
    if (rest[1].value != 0) list.commands.push_back({.delay_us = std::int64_t{1000} * rest[1].value});
    rest = rest.subspan(kHeaderSize + payload.size());
  }
  return list;
}

void read_rockchip_commands(const RockchipReader& reader, const DtsNode& panel) {
  DsiCommands lists;
  for (const auto& [name, which] :
       {std::pair(kInitProperty, DsiSequence::init), std::pair(kExitProperty, DsiSequence::display_off)}) {
    const DtsProperty* property = reader.find(panel, name);
    if (property == nullptr) continue;
    auto list = read_rockchip_sequence(reader, *property);
    if (!list) return;
    lists[which] = std::move(*list);
  }
  // The init sequence also turns the display on, so the old panel's commands for that must go.
  if (lists.contains(DsiSequence::init)) lists[DsiSequence::display_on] = {};
  reader.candidate.sheet.settings.commands = std::move(lists);
}

void read_rockchip_link(const RockchipReader& reader, const DtsNode& panel, const DtsNode& host) {
  Candidate& candidate = reader.candidate;
  if (const auto lanes = reader.number(panel, "dsi,lanes"))
    set_setting(candidate, Setting::dsi_lanes, *lanes, "dsi,lanes");
  const auto format = reader.number(panel, "dsi,format", kDsiFormatNames);
  if (format && format->value < std::ssize(kDepthOfDsiFormat)) {
    set_setting(candidate, Setting::colour_depth,
                {kDepthOfDsiFormat.at(static_cast<std::size_t>(format->value)), format->at}, "dsi,format");
  }
  if (const DtsProperty* compression = panel.find("compressed-data"))
    warn_dropped(candidate, compression->at, "DSC compression");
  const auto flags = reader.number(panel, "dsi,flags", kDsiFlagNames);
  if (!flags) return;
  const std::int64_t mode = mode_of_flags(flags->value);
  set_setting(candidate, Setting::dsi_mode, {mode, flags->at}, "dsi,flags");
  const auto mbps = mode == kBurstMode ? reader.number(host, "rockchip,lane-rate") : std::nullopt;
  if (mbps && mbps->value <= kMostStated)
    set_setting(candidate, Setting::dsi_burst_rate, {1000 * mbps->value, mbps->at}, "rockchip,lane-rate");
}

}  // namespace

bool has_rockchip_commands(const DtsNode& node) {
  return !node.is_deleted && (node.find(kInitProperty) != nullptr || node.find(kExitProperty) != nullptr);
}

void read_rockchip_dsi(const DtsNode& panel, const DtsNode& host, std::span<const Interval> branches,
                       Candidate& candidate) {
  // The same properties also hold the commands of panels on SPI or an MCU bus.
  if (const DtsProperty* bus = panel.find("rockchip,cmd-type"))
    return warn_dropped(candidate, bus->at, "a list of commands for another bus than DSI");
  if (!has_rockchip_commands(panel) && panel.find("dsi,lanes") == nullptr) return;
  candidate.sheet.interface = Interface::dsi;
  const RockchipReader reader{branches, candidate};
  read_rockchip_link(reader, panel, host);
  read_rockchip_commands(reader, panel);
}

}  // namespace dtdgen
