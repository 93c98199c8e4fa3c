// The commands that start and stop a DSI panel. docs/dsi.md has the meanings.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/bytes.hpp"
#include "support/finding.hpp"

namespace dtdgen {

constexpr std::size_t kLongestShortPayload = 2;
constexpr std::int64_t kLongestDsiDelayUs = 0xffffffff;

struct DsiCommand {
  enum class Kind { dcs, generic, delay };
  Kind kind = Kind::delay;
  Bytes payload = {};  // of a DCS packet, the first byte is the command
  std::int64_t delay_us = 0;
  bool is_long = false;  // sent as a long packet, though a short one would hold it
  bool is_high_speed = false;
  int virtual_channel = 0;
  bool is_for_second_link = false;  // of a dual-link panel

  [[nodiscard]] bool is_packet() const { return kind != Kind::delay; }
  bool operator==(const DsiCommand&) const = default;
};

// From and to MIPI DSI's data types. Empty for a type that is no DCS or generic write, and for DCS without a command.
std::optional<DsiCommand> packet_of(int data_type, ByteView payload);
int data_type_of(const DsiCommand& packet);
// The bytes that a short write of that type sends; empty for any other type.
std::optional<std::size_t> short_payload_size(int data_type);

enum class DsiSequence { init, display_on, display_off };

struct DsiSequenceRow {
  DsiSequence sequence;
  std::string_view key;  // under "dsi" in the panel file
  std::string_view title;
};

inline constexpr auto kDsiSequences = std::to_array<DsiSequenceRow>({
    {DsiSequence::init, "init", "DSI init"},
    {DsiSequence::display_on, "display_on", "DSI display on"},
    {DsiSequence::display_off, "display_off", "DSI display off"},
});

struct DsiCommandList {
  std::vector<DsiCommand> commands = {};
  Position at = {};
};

// A sequence that is absent is not stated. An empty one states that the panel needs no commands there.
using DsiCommands = std::map<DsiSequence, DsiCommandList>;

const DsiSequenceRow& row_of(DsiSequence sequence);
std::string key_of(DsiSequence sequence);  // "dsi.init"
std::string_view name_of(DsiCommand::Kind kind);

// Whether `found` does what `wanted` asks. A long packet serves where the form is not stated.
bool serves_as(std::span<const DsiCommand> found, std::span<const DsiCommand> wanted);

// "dcs 11 00 (long)", "120 ms"
std::string command_text(const DsiCommand& command);
// One short line: the commands themselves, or their count and a hash that tells two such lists apart.
std::string commands_summary(std::span<const DsiCommand> commands);
bool summary_shows_all(std::span<const DsiCommand> commands);

}  // namespace dtdgen
