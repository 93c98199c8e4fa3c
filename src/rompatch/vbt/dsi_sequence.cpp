#include "rompatch/vbt/dsi_sequence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "support/text.hpp"

namespace dtdgen {
namespace {

using Elements = std::vector<MipiElement>;

// A packet's flags: Linux's mipi_exec_send_packet().
constexpr unsigned kHighSpeedFlag = 1;
constexpr unsigned kVirtualChannelShift = 1;
constexpr unsigned kSequencePortShift = 3;

// enum mipi_seq
int sequence_id(DsiSequence which) {
  constexpr int kInitOtp = 2;
  constexpr int kDisplayOn = 3;
  constexpr int kDisplayOff = 4;
  if (which == DsiSequence::init) return kInitOtp;
  return which == DsiSequence::display_on ? kDisplayOn : kDisplayOff;
}

std::optional<DsiCommand> decode_packet(ByteView data) {
  if (data.size() < kPacketHeaderSize || data.size() != kPacketHeaderSize + read_u16(data, kPacketLengthAt))
    return std::nullopt;
  const int type = data[kPacketTypeAt];
  ByteView payload = data.subspan(kPacketHeaderSize);
  // A short packet's type says how many bytes are sent, and real tables store more.
  if (const auto length = short_payload_size(type)) {
    if (payload.size() < *length) return std::nullopt;
    payload = payload.first(*length);
  }
  std::optional<DsiCommand> packet = packet_of(type, payload);
  if (!packet) return std::nullopt;
  const unsigned flags = data[kPacketFlagsAt];
  packet->is_high_speed = (flags & kHighSpeedFlag) != 0;
  packet->virtual_channel = static_cast<int>(flags >> kVirtualChannelShift & 3U);
  packet->is_for_second_link = (flags >> kSequencePortShift & 3U) != 0;
  return packet;
}

// Empty for an element that no panel file can state.
std::optional<DsiCommand> decode_element(const MipiElement& element) {
  if (element.kind == kPacketElement) return decode_packet(element.data);
  if (element.kind != kDelayElement || element.data.size() != kDelayElementSize) return std::nullopt;
  return DsiCommand{.delay_us = read_u32(element.data, 0)};
}

MipiElement encode_element(const DsiCommand& command) {
  if (!command.is_packet()) return {kDelayElement, uint_bytes(kDelayElementSize, command.delay_us)};
  unsigned flags = static_cast<unsigned>(command.virtual_channel) << kVirtualChannelShift;
  if (command.is_high_speed) flags |= kHighSpeedFlag;
  if (command.is_for_second_link) flags |= 1U << kSequencePortShift;
  Bytes data(kPacketHeaderSize);
  write_uint(data, kPacketFlagsAt, 1, flags);
  write_uint(data, kPacketTypeAt, 1, data_type_of(command));
  write_uint(data, kPacketLengthAt, 2, std::ssize(command.payload));
  data.insert(data.end(), command.payload.begin(), command.payload.end());
  return {kPacketElement, data};
}

struct SplitSequence {
  std::vector<DsiCommand> commands;
  std::size_t packet_count = 0;
  std::map<std::size_t, Elements> board;  // by the number of packets before them
};

// `run` is what stands between two packets, or between a packet and an end of the sequence.
void split_run(std::span<const MipiElement> run, SplitSequence& split) {
  std::size_t first = run.size();  // of the board's part
  std::size_t end = run.size();
  for (std::size_t i = 0; i < run.size(); ++i) {
    if (decode_element(run[i])) continue;
    first = split.packet_count == 0 ? 0 : std::min(first, i);
    end = i + 2;  // with the delay after it
  }
  for (std::size_t i = 0; i < run.size(); ++i) {
    if (i >= first && i < end) {
      split.board[split.packet_count].push_back(run[i]);
    } else {
      split.commands.push_back(decode_element(run[i]).value());
    }
  }
}

SplitSequence split_sequence(std::span<const MipiElement> elements) {
  SplitSequence split;
  std::size_t run_start = 0;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const auto command = decode_element(elements[i]);
    if (!command || !command->is_packet()) continue;
    split_run(elements.subspan(run_start, i - run_start), split);
    split.commands.push_back(*command);
    ++split.packet_count;
    run_start = i + 1;
  }
  split_run(elements.subspan(run_start), split);
  return split;
}

// The index of the last of that id, which is the one that Linux runs.
std::optional<std::size_t> find_sequence(std::span<const MipiSequence> sequences, DsiSequence which) {
  for (std::size_t i = sequences.size(); i-- > 0;) {
    if (sequences[i].id == sequence_id(which)) return i;
  }
  return std::nullopt;
}

SplitSequence split_sequence(std::span<const MipiSequence> sequences, DsiSequence which) {
  const auto index = find_sequence(sequences, which);
  return index ? split_sequence(sequences[*index].elements) : SplitSequence{};
}

std::string_view board_element_name(int kind) {
  switch (kind) {
    case kPacketElement:
      return "non-write packet";
    case kGpioElement:
      return "GPIO element";
    case kI2cElement:
      return "I2C element";
    case kSpiElement:
      return "SPI element";
    case kPmicElement:
      return "PMIC element";
    default:
      return "unknown element";
  }
}

// After how many of the `count` new packets the elements go that stood after `place` old ones. Empty where nothing
// tells that.
std::optional<std::size_t> new_board_place(const SplitSequence& old, std::size_t place, std::size_t count) {
  if (old.packet_count == 0) return std::nullopt;
  if (place == 0 || count == old.packet_count) return place;
  if (place == old.packet_count || count == 0) return count;
  return std::nullopt;
}

// `board` is as in SplitSequence.
Elements merge_elements(std::span<const DsiCommand> commands, std::map<std::size_t, Elements> board) {
  Elements elements;
  const auto add_board = [&](std::size_t place) {
    const Elements own = std::exchange(board[place], {});
    elements.insert(elements.end(), own.begin(), own.end());
  };
  add_board(0);
  // A delay of 0 keeps the panel's first delay from being read as the board's the next time.
  const bool starts_with_delay = !commands.empty() && !commands.front().is_packet();
  if (starts_with_delay && !elements.empty() && !decode_element(elements.back()))
    elements.push_back(encode_element({}));
  std::size_t packets = 0;
  for (const DsiCommand& command : commands) {
    if (command.is_packet()) add_board(packets++);
    elements.push_back(encode_element(command));
  }
  add_board(packets);
  return elements;
}

}  // namespace

DsiCommands commands_of(const MipiEntry& entry) {
  DsiCommands lists;
  for (const DsiSequenceRow& row : kDsiSequences)
    lists[row.sequence].commands = split_sequence(entry.sequences, row.sequence).commands;
  return lists;
}

std::string board_elements_text(const MipiEntry& entry) {
  std::vector<std::string> texts;
  for (const DsiSequenceRow& row : kDsiSequences) {
    std::map<std::string_view, int> counts;
    for (const auto& [place, elements] : split_sequence(entry.sequences, row.sequence).board) {
      for (const MipiElement& element : elements) {
        if (!decode_element(element)) ++counts[board_element_name(element.kind)];
      }
    }
    for (const auto& [name, count] : counts)
      texts.push_back(fmt::format("{} in {}", counted(count, name), key_of(row.sequence)));
  }
  return join(texts, ", ");
}

bool replace_commands(std::vector<MipiSequence>& sequences, DsiSequence which, std::span<const DsiCommand> commands) {
  const SplitSequence old = split_sequence(sequences, which);
  const auto count = static_cast<std::size_t>(std::ranges::count_if(commands, &DsiCommand::is_packet));
  // The board powers the panel up before its commands, and down after them.
  const std::size_t usual_place = which == DsiSequence::display_off ? count : 0;
  bool keeps_places = true;
  std::map<std::size_t, Elements> board;
  for (const auto& [old_place, elements] : old.board) {
    const auto place = new_board_place(old, old_place, count);
    if (!place && old.packet_count > 0) keeps_places = false;
    Elements& there = board[place.value_or(usual_place)];
    there.insert(there.end(), elements.begin(), elements.end());
  }
  const std::size_t index = find_sequence(sequences, which).value_or(sequences.size());
  if (index == sequences.size()) sequences.push_back({sequence_id(which)});
  sequences[index].elements = merge_elements(commands, std::move(board));
  return keeps_places;
}

}  // namespace dtdgen
