#include "formats/scan/edid_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "edid/blocks.hpp"
#include "edid/edid_layout.hpp"
#include "formats/scan/edid_table.hpp"
#include "formats/scan/embedded_edid.hpp"
#include "formats/scan/hex_dump.hpp"
#include "formats/scan/outputs.hpp"
#include "formats/scan/registry.hpp"
#include "formats/scan/tokens.hpp"
#include "support/decode.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

//   HKR, EDID_OVERRIDE, "0", 0x01, the bytes of block 0
std::vector<HexRun> override_runs(std::string_view text) {
  if (!mentions(text, "edid_override")) return {};
  std::vector<HexRun> overrides;
  for (const RegistryValue& value : registry_values(text)) {
    if (value.key != "edid_override") continue;
    if (value.name == "0" || overrides.empty()) overrides.push_back({.first_line = value.at.line});
    // An override may leave blocks out. Those after a gap would land in the wrong place.
    if (value.name != std::to_string(overrides.back().bytes.size() / edid_layout::kBlockSize)) continue;
    const Bytes block = value.bytes();
    overrides.back().bytes.insert(overrides.back().bytes.end(), block.begin(), block.end());
    overrides.back().last_line = value.at.line;
  }
  return overrides;
}

// Whether the byte only names the display: a serial number, a date, a text, or the checksum that would betray them.
bool only_identifies(const HexRun& run, std::size_t at) {
  using namespace edid_layout;
  if ((at >= kManufacturer && at < kVersion) || at == kChecksum) return true;
  if (at < kDescriptors || at >= kExtensionCount) return false;
  // A DTD whose clock is masked is refused for those two bytes.
  const std::size_t start = at - (at - kDescriptors) % kDtdSize;
  return read_u16(run.bytes, start) == 0 && at >= start + kDescriptorTag;
}

// Clears each id that is masked in part, and sets a new checksum, as the real one can no longer be checked.
void settle_masks(HexRun& run, const Place& place, Findings& findings) {
  using namespace edid_layout;
  for (const std::size_t at : run.masked) {
    if (!only_identifies(run, at)) {
      refuse("edid-masked", place,
             fmt::format("byte {} of the EDID is masked, and is no part of a serial number or a text", at),
             "dump it again, and hide only the serial number");
    }
    for (const auto& [start, end] : {std::pair(kManufacturer, kProductCode), std::pair(kProductCode, kSerialNumber),
                                     std::pair(kSerialNumber, kWeek)}) {
      if (at >= start && at < end) std::fill_n(&run.bytes[start], end - start, 0);
    }
  }
  set_checksum(run.bytes);
  findings.warning(
      "edid-masked", place,
      fmt::format("the EDID has {} masked, so its checksum cannot be checked", counted(std::ssize(run.masked), "byte")),
      "the timings are not among them, and were read");
}

FoundEdid edid_of_run(HexRun& run, const std::string& file) {
  if (run.bytes.size() % edid_layout::kBlockSize != 0) {
    refuse("edid-truncated", {file, {run.last_line, 1}},
           fmt::format("the EDID that starts on line {} ends here after {} bytes; an EDID is whole blocks of {}",
                       run.first_line, run.bytes.size(), edid_layout::kBlockSize),
           "look for a lost line above, or a mistyped digit in the next one");
  }
  FoundEdid found{.at = {run.first_line, 1}};
  if (!run.masked.empty()) settle_masks(run, {file, found.at}, found.findings);
  found.edid = decode_edid(run.bytes, {file, found.at}, found.findings);
  found.bytes = std::move(run.bytes);
  return found;
}

// Two blocks with descriptions that are wrapped. A whole datasheet is longer.
constexpr int kMostLinesOfByteTable = 384;

// Where a table of an EDID's bytes is read.
enum class ByteTable {
  anywhere,
  as_main_content,  // a whole datasheet has one too, but its timing table says more
};

std::vector<HexRun> edid_runs(std::string_view text, ByteTable byte_table) {
  std::vector<HexRun> runs = override_runs(text);
  if (runs.empty()) runs = read_hex_dump(text).runs;
  std::erase_if(runs, [](const HexRun& run) { return !is_edid(run.bytes); });

  // Many a dump is also found as an embedded EDID. That counts only where the dump alone gave no whole block.
  std::map<int, HexRun> by_line;
  for (HexRun& run : runs) by_line[run.first_line] = std::move(run);
  runs.clear();
  for (HexRun& run : embedded_edids(text)) {
    const auto next = by_line.upper_bound(run.first_line);
    HexRun* dump = next == by_line.begin() ? nullptr : &std::prev(next)->second;
    if (dump == nullptr || dump->last_line < run.first_line) {
      runs.push_back(std::move(run));
    } else if (dump->bytes.size() < edid_layout::kBlockSize && run.bytes.size() >= edid_layout::kBlockSize) {
      *dump = std::move(run);
    }
  }
  for (auto& [line, run] : by_line) runs.push_back(std::move(run));
  std::ranges::stable_sort(runs, {}, &HexRun::first_line);
  if (!runs.empty()) return runs;

  auto table = edid_table_in(text);
  if (!table) return {};
  const auto lines =
      std::ranges::count_if(split(text, '\n'), [](std::string_view line) { return !trim(line).empty(); });
  if (byte_table == ByteTable::as_main_content && lines > kMostLinesOfByteTable) return {};
  return {std::move(*table)};
}

std::vector<FoundEdid> decode_runs(std::vector<HexRun> runs, std::string_view text, const std::string& file,
                                   Findings& damage) {
  if (runs.empty()) return {};
  const std::vector<std::string_view> outputs = outputs_by_line(text);
  std::vector<FoundEdid> edids;
  for (HexRun& run : runs) {
    try {
      edids.push_back(edid_of_run(run, file));
      edids.back().output = outputs.at(static_cast<std::size_t>(run.first_line) - 1);
    } catch (const Failure& failure) {
      damage.items.push_back(failure.finding);
    }
  }
  return edids;
}

}  // namespace

std::string label_of(const FoundEdid& found, const EdidTiming& entry) {
  return fmt::format("{} of {} EDID", entry.origin, found.output.empty() ? "the" : found.output + "'s");
}

std::vector<FoundEdid> edids_in_text(std::string_view text, const std::string& file, Findings& damage) {
  return decode_runs(edid_runs(text, ByteTable::as_main_content), text, file, damage);
}

std::vector<FoundEdid> edids_in(ByteView bytes, const std::string& file, Findings* passed_over) {
  if (is_edid(bytes)) {
    FoundEdid found{.bytes = {bytes.begin(), bytes.end()}};
    found.edid = decode_edid(bytes, {file}, found.findings);
    return {found};
  }
  if (bytes.size() > kImportTextLimit.bytes) return {};
  std::string text;
  try {
    Findings about_encoding;  // hex digits are the same in every code page
    text = decode_text(bytes, file, about_encoding, StrayControls::blank);
  } catch (const Failure&) {
    return {};
  }
  Findings damage;
  blank_mail_quotes(text);
  std::vector<FoundEdid> edids = decode_runs(edid_runs(text, ByteTable::anywhere), text, file, damage);
  for (const Finding& fault : damage.items) {
    if (passed_over == nullptr || edids.empty()) throw Failure(Failure::Kind::refused, fault);
    passed_over->warning(fault.code, fault.place, fault.message + ", so it is passed over", fault.help);
  }
  return edids;
}

}  // namespace dtdgen
