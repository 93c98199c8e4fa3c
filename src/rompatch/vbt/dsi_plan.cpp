#include "rompatch/vbt/dsi_plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rompatch/vbt/dsi_sequence.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr std::size_t kLargestVbt = 0xffff;
constexpr std::size_t kOpRegionVbtSize = 6144;  // mailbox 4; Linux's intel_opregion.c
constexpr std::size_t kNewBlockOverhead = kBlockHeaderSize + kSizedSequenceHeaderSize;  // at most

struct CommandPlan {
  const SlotSettings& settings;
  const Panel& panel;
  Vbt& wanted;
  std::vector<Edit>& edits;
  Findings& findings;
  MipiEntry entry;

  [[nodiscard]] ByteView file() const { return settings.target.image.bytes; }
  [[nodiscard]] const Vbt& vbt() const { return settings.target.vbt.header; }
  [[nodiscard]] Place place() const { return {settings.target.image.file}; }
  [[nodiscard]] ByteView after_vbt() const { return file().subspan(vbt().offset + vbt().size); }
  [[nodiscard]] std::string meaning() const {
    return fmt::format("slot {} DSI commands, block 53", settings.slot.index);
  }

  // The block's, or for a new block the latest that real tables of that age have.
  [[nodiscard]] int version() const {
    constexpr int kFirstBdbWithVersion3 = 195;
    if (entry.version != 0) return entry.version;
    return vbt().bdb_version >= kFirstBdbWithVersion3 ? 3 : 2;
  }

  void write_size(std::size_t offset, int bits, std::int64_t size, const std::string& name) const {
    add_bits_edit(edits, file(), {offset, 0, bits}, static_cast<std::uint32_t>(size), name);
  }
};

bool is_vbt_padding(ByteView bytes) {
  const auto is_all = [&](int byte) { return std::ranges::count(bytes, byte) == std::ssize(bytes); };
  return !bytes.empty() && (is_all(0x00) || is_all(0xff));
}

bool may_resize(const CommandPlan& plan) {
  constexpr std::size_t kMostLeftOver = 8192;  // a dump of the OpRegion has that size, and stale data after the VBT
  const Vbt& vbt = plan.vbt();
  const bool has_aim_offsets = vbt.bdb_offset - vbt.offset >= kAimOffsetsAt + kAimOffsetsSize;
  const bool has_add_ins =
      has_aim_offsets && !is_vbt_padding(slice(plan.file(), vbt.offset + kAimOffsetsAt, kAimOffsetsSize));
  const Image& image = plan.settings.target.image;
  const bool is_alone = vbt.offset == 0 && image.vbts.size() == 1 && image.roms.empty();
  return is_alone && !has_add_ins && (plan.after_vbt().size() < kMostLeftOver || is_vbt_padding(plan.after_vbt()));
}

// Block 41 points into block 42, which moves where it follows the change.
void shift_panel_pointers(const CommandPlan& plan, std::size_t from, std::int64_t growth) {
  constexpr std::size_t kPointerSize = 3;
  constexpr std::size_t kPointersEnd = 1 + kPointerSize * (3 * kSlotCount + 1);  // the last is panel_name
  const VbtBlock* block = plan.vbt().block(kPanelPointersBlock);
  if (block == nullptr) return;
  const ByteView old = data_of(plan.file(), block);
  Bytes pointers(old.begin(), old.end());
  for (std::size_t at = 1; at < kPointersEnd && holds(old, at, kPointerSize); at += kPointerSize) {
    const std::size_t target = plan.vbt().bdb_offset + read_u16(old, at);
    if (target >= from && target < plan.vbt().size) write_uint(pointers, at, 2, read_u16(old, at) + growth);
  }
  add_edit(plan.edits, plan.file(), block->offset, pointers, "pointers to the slots, block 41");
}

// The file keeps its length for as long as its padding lasts.
void adjust_padding(const CommandPlan& plan, std::int64_t growth) {
  const ByteView padding = plan.after_vbt();
  if (!is_vbt_padding(padding)) return;
  const auto taken = static_cast<std::size_t>(std::clamp<std::int64_t>(growth, 0, std::ssize(padding)));
  const Bytes added(static_cast<std::size_t>(std::max<std::int64_t>(-growth, 0)), padding[0]);
  add_splice(plan.edits, plan.file(), plan.file().size() - taken, taken, added, "padding after the VBT");
}

// Replaces `old_size` bytes of the BDB, and corrects what depends on its length.
void splice_bdb(const CommandPlan& plan, std::size_t offset, std::size_t old_size, ByteView bytes) {
  const Vbt& vbt = plan.vbt();
  const std::int64_t growth = std::ssize(bytes) - static_cast<std::int64_t>(old_size);
  add_splice(plan.edits, plan.file(), offset, old_size, bytes, plan.meaning());
  const std::size_t size = vbt.size + bytes.size() - old_size;
  plan.wanted.bdb_size = plan.wanted.bdb_size + bytes.size() - old_size;
  plan.write_size(vbt.bdb_offset + kBdbSizeAt, 16, static_cast<std::int64_t>(plan.wanted.bdb_size), "BDB size");
  plan.write_size(vbt.offset + kVbtSizeAt, 16, static_cast<std::int64_t>(size), "VBT size");
  shift_panel_pointers(plan, offset + old_size, growth);
  adjust_padding(plan, growth);
  if (vbt.size > kOpRegionVbtSize || size <= kOpRegionVbtSize) return;
  plan.findings.warning("vbt-outgrows-opregion", plan.place(),
                        fmt::format("the VBT grows from {} to {} bytes; firmware that hands it to the OS in the "
                                    "OpRegion's usual place has room for {}",
                                    vbt.size, size, kOpRegionVbtSize),
                        "if Linux then finds no valid VBT, give it the table with i915.vbt_firmware=");
}

void replace_entry(const CommandPlan& plan, const VbtBlock& block, ByteView bytes) {
  const std::int64_t growth = std::ssize(bytes) - static_cast<std::int64_t>(plan.entry.size);
  const auto grow = [&](std::size_t at, int bits) {
    plan.write_size(at, bits, read_bits(plan.file(), {at, 0, bits}) + growth, "size of block 53");
  };
  // From version 3 on, the size in the block's header is mostly 0. It is kept true only where it was.
  const std::size_t header_size_at = block.offset - 2;
  const std::size_t header_size = read_u16(plan.file(), header_size_at);
  if (header_size == block.size || (header_size != 0 && header_size + kSizedSequenceHeaderSize == block.size))
    grow(header_size_at, 16);
  if (plan.version() >= kFirstSizedSequenceVersion) grow(block.offset + 1, 32);
  splice_bdb(plan, plan.entry.offset, plan.entry.size, bytes);
}

// The new block comes last, as in real tables: Linux loses its way after one of version 3.
void append_block(const CommandPlan& plan, ByteView entry) {
  const VbtBlock& last = plan.vbt().blocks.back();
  const std::size_t end = last.offset + last.size;
  plan.wanted.bdb_size = std::max(plan.wanted.bdb_size, end - plan.vbt().bdb_offset);
  splice_bdb(plan, end, 0, encode_mipi_block(plan.version(), entry));
}

// False after an error.
bool write_entry(const CommandPlan& plan) {
  const std::size_t needed = mipi_entry_size(plan.version(), plan.entry.sequences);
  const auto encoded = [&](std::size_t size) {
    return encode_mipi_entry(plan.version(), plan.settings.slot.index, plan.entry.sequences, size);
  };
  const VbtBlock* block = plan.vbt().block(kMipiSequenceBlock);
  if (!may_resize(plan)) {
    if (needed <= plan.entry.size) {
      add_edit(plan.edits, plan.file(), plan.entry.offset, encoded(plan.entry.size), plan.meaning());
      return true;
    }
    plan.findings.error("no-room", plan.place(),
                        fmt::format("the slot's DSI sequences would take {} bytes, and have {}; this VBT cannot grow, "
                                    "because other data follows it",
                                    needed, plan.entry.size),
                        "only a VBT that is a file of its own can grow, alone or in a flash image with --repack. Else "
                        "shorten the commands, or give Linux a standalone VBT with i915.vbt_firmware=");
    return false;
  }
  const std::size_t size = plan.vbt().size - plan.entry.size + needed + (block == nullptr ? kNewBlockOverhead : 0);
  if (size > kLargestVbt) {
    plan.findings.error(
        "no-room", plan.place(),
        fmt::format("with these DSI commands the VBT would have {} bytes; it can have {}", size, kLargestVbt),
        "shorten the commands");
    return false;
  }
  if (block != nullptr) {
    replace_entry(plan, *block, encoded(needed));
  } else {
    append_block(plan, encoded(needed));
  }
  return true;
}

bool check_payloads(const CommandPlan& plan, DsiSequence which, const DsiCommandList& list) {
  const std::size_t most = longest_payload(plan.version());
  const auto too_long =
      std::ranges::find_if(list.commands, [&](const DsiCommand& each) { return each.payload.size() > most; });
  if (too_long == list.commands.end()) return true;
  plan.findings.error(
      "setting-field-range", plan.panel.sheet.place(list.at),
      fmt::format("command {} of {} has {} bytes; version {} of block 53 holds at most {}",
                  too_long - list.commands.begin() + 1, key_of(which), too_long->payload.size(), plan.version(), most),
      "split it, if the panel's datasheet allows that");
  return false;
}

// False after an error.
bool write_changed_lists(CommandPlan& plan) {
  bool has_changed = false;
  for (const auto& [which, list] : plan.settings.held.commands) {
    if (list.commands == plan.settings.before.commands.at(which).commands) continue;
    if (!check_payloads(plan, which, list)) return false;
    has_changed = true;
    if (replace_commands(plan.entry.sequences, which, list.commands)) continue;
    plan.findings.warning(
        "dsi-board-elements", plan.panel.sheet.place(list.at),
        fmt::format("the board's elements that stood between the old packets of {} now come {} the new ones",
                    key_of(which), which == DsiSequence::display_off ? "after" : "before"),
        "check the order with 'intel_vbt_decode --block=53'");
  }
  if (!has_changed) return true;
  if (const std::string kept = board_elements_text(plan.entry); !kept.empty())
    plan.findings.note("dsi-board-elements", plan.place(),
                       "these belong to the board and stay, with their delays: " + kept);
  return write_entry(plan);
}

void warn_of_old_commands(const CommandPlan& plan) {
  const SlotSettings& settings = plan.settings;
  const auto warn = [&](std::string message, std::string help) {
    plan.findings.warning("dsi-commands", plan.place(), std::move(message), std::move(help));
  };
  if (settings.slot.index >= kDsiSlotCount) {
    return warn(fmt::format("only slots 0 to {} have DSI settings, so slot {} cannot drive this panel",
                            kDsiSlotCount - 1, settings.slot.index),
                "choose one of those with --slot");
  }
  if (settings.held.commands.empty()) {
    return warn("the old DSI panel's start-up commands (block 53) stay, and another panel may need others",
                "state dsi.init, dsi.display_on and dsi.display_off in the panel file; [] is an empty list");
  }
  std::vector<std::string> staying;
  for (const auto& [which, list] : settings.before.commands) {
    if (!list.commands.empty() && !settings.held.commands.contains(which)) staying.push_back(key_of(which));
  }
  if (!staying.empty())
    warn("the old DSI panel's commands stay in " + join(staying, " and "), "state the new panel's, or [] for none");
  const VbtBlock* block = plan.vbt().block(kMipiSequenceBlock);
  if (block != nullptr && block->is_cut_short && plan.wanted.bdb_size == plan.vbt().bdb_size) {
    warn("the BDB's size is one byte short, so Linux drops block 53 and sends no commands",
         "'patch --fix-bdb-size' adds the missing byte");
  }
}

}  // namespace

bool write_dsi_commands(const SlotSettings& settings, const Panel& panel, Vbt& wanted, std::vector<Edit>& edits,
                        Findings& findings) {
  const VbtTarget& target = settings.target;
  CommandPlan plan{settings, panel,    wanted,
                   edits,    findings, read_mipi_entry(target.image.bytes, target.vbt.header, settings.slot.index)};
  if (!settings.held.commands.empty() && !plan.entry.fault.empty()) {
    findings.error("dsi-unreadable", plan.place(), "the DSI commands cannot be written: " + plan.entry.fault,
                   "dump the VBT again, or leave the commands out of the panel file");
    return false;
  }
  if (settings.slot.link == PanelLink::dsi) warn_of_old_commands(plan);
  return write_changed_lists(plan);
}

std::string dsi_changes_summary(const SlotSettings& settings) {
  std::vector<std::string> lists;
  for (const auto& [which, list] : settings.held.commands) {
    if (list.commands == settings.before.commands.at(which).commands) continue;
    const std::string count = list.commands.empty() ? "none" : counted(std::ssize(list.commands), "command");
    lists.push_back(fmt::format("{} {}", row_of(which).key, count));
  }
  std::vector<std::string> others;
  for (const SettingRow& row : setting_rows()) {
    const auto value = settings.held.value(row.setting);
    if (value && value != settings.before.value(row.setting)) others.emplace_back(row.title);
  }
  if (lists.empty() || others.empty()) return join(lists, ", ");
  return fmt::format("{}; also {}", join(lists, ", "), join(others, ", "));
}

}  // namespace dtdgen
