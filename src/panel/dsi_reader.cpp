#include "panel/dsi_reader.hpp"

#include <fmt/core.h>

#include <array>

#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr auto kCommandKeys = std::to_array<Key>(
    {{"dcs"}, {"generic"}, {"delay", " wait sleep "}, {"long"}, {"high_speed", " hs "}, {"channel", " vc "}, {"link"}});
constexpr std::array kCommandKinds = {DsiCommand::Kind::dcs, DsiCommand::Kind::generic, DsiCommand::Kind::delay};
constexpr auto kPacketOptions = std::to_array<std::string_view>({"long", "high_speed", "channel", "link"});
constexpr const char* kCommandHelp =
    "write one a line: '- dcs: [0x11]', '- generic: [0xb0, 0x04]' or '- delay: 120 ms'";

std::uint8_t read_payload_byte(const ValueReader& reader, const YamlNode& node, const std::string& name) {
  const std::string_view text = trim(node.text);
  const auto value = parse_integer(text);
  // Datasheets give these bytes in hexadecimal, so "05" is a sign that the "11" beside it does not mean eleven.
  const bool looks_like_hex = text.starts_with('0') && is_digit_at(text, 1);
  if (value && *value <= 0xff && !looks_like_hex) return static_cast<std::uint8_t>(*value);
  reader.bad_value(node.at,
                   fmt::format("{} has {} where a byte from 0x00 to 0xff belongs", name,
                               node.children.empty() ? quote(text) : "a list or a map"),
                   "write each hexadecimal byte with 0x, and commas between them: [0xb0, 0x04]");
  return 0;
}

// A list of bytes, or one byte alone.
Bytes read_payload(const ValueReader& reader, const Entries::Entry& entry, DsiCommand::Kind kind,
                   const std::string& name) {
  if (entry.value->kind != YamlNode::Kind::list) return {read_payload_byte(reader, *entry.value, name)};
  Bytes payload;
  for (const YamlNode* byte : entry.value->children) payload.push_back(read_payload_byte(reader, *byte, name));
  if (payload.empty() && kind == DsiCommand::Kind::dcs)
    reader.bad_value(position_of(entry), fmt::format("{} has a dcs packet without its command byte", name));
  return payload;
}

DsiCommand read_packet(const ValueReader& reader, const Entries& entries, DsiCommand::Kind kind,
                       const std::string& name) {
  const auto is_true = [&](std::string_view key) { return reader.word(entries[key], key, kBooleans) == 1; };
  DsiCommand packet{.kind = kind, .payload = read_payload(reader, entries[name_of(kind)], kind, name)};
  packet.is_long = is_true("long") && packet.payload.size() <= kLongestShortPayload;
  packet.is_high_speed = is_true("high_speed");
  packet.virtual_channel = static_cast<int>(reader.integer(entries["channel"], "channel", {0, 3}).value_or(0));
  packet.is_for_second_link = reader.integer(entries["link"], "link", {1, 2}) == 2;
  return packet;
}

DsiCommand read_command_delay(const ValueReader& reader, const Entries& entries, const std::string& name) {
  for (const std::string_view option : kPacketOptions) {
    if (entries[option].key != nullptr)
      reader.bad_value(entries[option].key->at, fmt::format("'{}' is for a packet, not for a delay", option));
  }
  const Figure delay = reader.single_figure(entries["delay"], name + "'s delay", Measure::delay);
  if (delay.typ > kLongestDsiDelayUs)
    reader.bad_value(delay.at, fmt::format("{} has a delay of more than {} us", name, kLongestDsiDelayUs));
  return {.delay_us = delay.typ.value_or(0)};
}

std::optional<DsiCommand> read_command(const ValueReader& reader, const YamlNode& item, const std::string& name) {
  if (item.kind != YamlNode::Kind::map) {
    reader.bad_value(item.at, fmt::format("{} has an item that is no command", name), kCommandHelp);
    return std::nullopt;
  }
  const std::size_t earlier_findings = reader.findings.items.size();
  const Entries entries(item, kCommandKeys, "a command of " + name, reader.file, reader.findings);
  std::vector<DsiCommand::Kind> kinds;
  for (const DsiCommand::Kind kind : kCommandKinds) {
    if (entries[name_of(kind)].key != nullptr) kinds.push_back(kind);
  }
  if (kinds.size() != 1) {
    if (reader.findings.items.size() == earlier_findings) {
      reader.bad_value(item.at, fmt::format("a command of {} needs exactly one of dcs, generic and delay", name),
                       kCommandHelp);
    }
    return std::nullopt;
  }
  if (kinds.front() == DsiCommand::Kind::delay) return read_command_delay(reader, entries, name);
  return read_packet(reader, entries, kinds.front(), name);
}

}  // namespace

DsiCommands read_dsi_commands(const ValueReader& reader, const Entries& dsi) {
  DsiCommands lists;
  for (const DsiSequenceRow& row : kDsiSequences) {
    const Entries::Entry& entry = dsi[row.key];
    if (entry.key == nullptr) continue;
    const std::string name = key_of(row.sequence);
    if (entry.value->kind != YamlNode::Kind::list) {
      reader.bad_value(position_of(entry), fmt::format("{} must be a list of commands, or [] for none", name),
                       kCommandHelp);
      continue;
    }
    DsiCommandList& list = lists[row.sequence];
    list.at = position_of(entry);
    for (const YamlNode* item : entry.value->children) {
      if (auto command = read_command(reader, *item, name)) list.commands.push_back(std::move(*command));
    }
  }
  return lists;
}

}  // namespace dtdgen
