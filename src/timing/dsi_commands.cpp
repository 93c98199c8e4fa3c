#include "timing/dsi_commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

struct PacketType {
  int data_type;
  DsiCommand::Kind kind;
  std::optional<std::size_t> short_size;  // empty for a long packet
};

// Linux, include/video/mipi_display.h. The short types of a kind come before its long one.
constexpr auto kPacketTypes = std::to_array<PacketType>({
    {0x05, DsiCommand::Kind::dcs, 1},
    {0x15, DsiCommand::Kind::dcs, 2},
    {0x39, DsiCommand::Kind::dcs, std::nullopt},
    {0x03, DsiCommand::Kind::generic, 0},
    {0x13, DsiCommand::Kind::generic, 1},
    {0x23, DsiCommand::Kind::generic, 2},
    {0x29, DsiCommand::Kind::generic, std::nullopt},
});

const PacketType* find_packet_type(int data_type) {
  const auto* found = std::ranges::find(kPacketTypes, data_type, &PacketType::data_type);
  return found == kPacketTypes.end() ? nullptr : found;
}

std::string joined_commands(std::span<const DsiCommand> commands) {
  std::vector<std::string> texts;
  texts.reserve(commands.size());
  for (const DsiCommand& command : commands) texts.push_back(command_text(command));
  return join(texts, ", ");
}

std::uint32_t fnv1a_hash(std::string_view text) {
  std::uint32_t hash = 0x811c9dc5;
  for (const std::uint8_t byte : as_bytes(text)) hash = (hash ^ byte) * 0x01000193U;
  return hash;
}

}  // namespace

std::optional<DsiCommand> packet_of(int data_type, ByteView payload) {
  const PacketType* type = find_packet_type(data_type);
  if (type == nullptr || (type->kind == DsiCommand::Kind::dcs && payload.empty())) return std::nullopt;
  return DsiCommand{.kind = type->kind,
                    .payload = {payload.begin(), payload.end()},
                    .is_long = !type->short_size && payload.size() <= kLongestShortPayload};
}

int data_type_of(const DsiCommand& packet) {
  for (const PacketType& type : kPacketTypes) {
    const bool fits = !type.short_size || (type.short_size == packet.payload.size() && !packet.is_long);
    if (type.kind == packet.kind && fits) return type.data_type;
  }
  throw std::logic_error("a delay has no DSI data type");
}

std::optional<std::size_t> short_payload_size(int data_type) {
  const PacketType* type = find_packet_type(data_type);
  return type != nullptr ? type->short_size : std::nullopt;
}

const DsiSequenceRow& row_of(DsiSequence sequence) {
  return *std::ranges::find(kDsiSequences, sequence, &DsiSequenceRow::sequence);
}

std::string key_of(DsiSequence sequence) {
  return fmt::format("dsi.{}", row_of(sequence).key);
}

std::string_view name_of(DsiCommand::Kind kind) {
  if (kind == DsiCommand::Kind::delay) return "delay";
  return kind == DsiCommand::Kind::dcs ? "dcs" : "generic";
}

bool serves_as(std::span<const DsiCommand> found, std::span<const DsiCommand> wanted) {
  return std::ranges::equal(found, wanted, [](const DsiCommand& one, DsiCommand other) {
    other.is_long = other.is_long || one.is_long;
    return one == other;
  });
}

std::string command_text(const DsiCommand& command) {
  if (command.kind == DsiCommand::Kind::delay) return decimal_text(command.delay_us, 3) + " ms";
  std::vector<std::string> remarks;
  if (command.is_long) remarks.emplace_back("long");
  if (command.is_high_speed) remarks.emplace_back("high speed");
  if (command.virtual_channel != 0) remarks.push_back(fmt::format("channel {}", command.virtual_channel));
  if (command.is_for_second_link) remarks.emplace_back("second link");
  std::string text(name_of(command.kind));
  if (!command.payload.empty()) text += " " + to_hex(command.payload, " ");
  if (!remarks.empty()) text += fmt::format(" ({})", join(remarks, ", "));
  return text;
}

bool summary_shows_all(std::span<const DsiCommand> commands) {
  constexpr std::size_t kLongestSummary = 40;
  return joined_commands(commands).size() <= kLongestSummary;
}

std::string commands_summary(std::span<const DsiCommand> commands) {
  if (commands.empty()) return "none";
  if (summary_shows_all(commands)) return joined_commands(commands);
  return fmt::format("{} (hash {:08x})", counted(std::ssize(commands), "command"),
                     fnv1a_hash(joined_commands(commands)));
}

}  // namespace dtdgen
