#include "edid/edit/edit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "edid/blocks.hpp"
#include "edid/displayid_section.hpp"
#include "edid/edit/draft.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

using namespace edid_layout;

void drop_partial_block(Draft& draft) {
  const std::size_t extra = draft.bytes.size() % kBlockSize;
  if (extra == 0) return;
  draft.bytes.resize(draft.bytes.size() - extra);
  draft.record("after the last whole block", counted(static_cast<long long>(extra), "byte"), "nothing");
}

void mend_header(Draft& draft) {
  const ByteView header = as_bytes(kHeader);
  draft.record("header", to_hex(slice(draft.bytes, 0, header.size()), " "), to_hex(header, " "));
  std::ranges::copy(header, draft.bytes.begin());
}

void update_checksums(Draft& draft) {
  std::vector<std::size_t> starts = extension_offsets(draft.bytes);
  starts.insert(starts.begin(), 0);
  for (const std::size_t start : starts) {
    const std::span<std::uint8_t> block = draft.block_at(start);
    const Bytes before(block.begin(), block.end());
    if (start > 0 && block[0] == kDisplayIdTag) set_displayid_checksum(block);
    set_checksum(block);
    // At most two bytes differ: DisplayID's own checksum, and the block's.
    for (std::size_t at = 0; at < kBlockSize; ++at) {
      if (before[at] == block[at]) continue;
      draft.record(fmt::format("block {}, {}checksum", start / kBlockSize, at == kChecksum ? "" : "DisplayID "),
                   fmt::format("{:#04x}", before[at]), fmt::format("{:#04x}", block[at]));
    }
  }
}

void warn_of_extra_blocks(Draft& draft) {
  const std::size_t announced = announced_size(draft.bytes);
  if (draft.bytes.size() <= announced) return;
  draft.findings.warning(
      "edid-extra-blocks", draft.place,
      fmt::format("the EDID has {} bytes, and the {} that follow it in this dump are copied unchanged", announced,
                  draft.bytes.size() - announced),
      fmt::format("Linux loads only a file of the EDID's own size; 'head -c {}' cuts a binary one", announced));
}

void read_back(const Draft& draft, std::span<const Timing> written) {
  const Edid edid = draft.decoded();
  for (const Timing& timing : written) {
    if (std::ranges::count(edid.timings, timing, &EdidTiming::timing) > 0) continue;
    throw std::logic_error("the edited EDID does not hold " + summary_of(timing));
  }
}

}  // namespace

EditedEdid edit_edid(ByteView original, const Place& place, const Panel& panel, const TimingPlace& where,
                     Findings& findings) {
  Draft draft{Bytes(original.begin(), original.end()), place, panel.sheet, findings};
  drop_partial_block(draft);
  mend_header(draft);
  const std::string old_name = title_of(draft.decoded());
  edit_identity(draft);
  edit_input(draft);
  edit_size(draft, where);
  const std::vector<Timing> written = edit_timing(draft, panel.native, where);
  edit_name(draft, old_name);  // after the timing, which may need the last free descriptor
  widen_limits(draft, written);
  update_checksums(draft);
  warn_of_extra_blocks(draft);
  read_back(draft, written);
  return {std::move(draft.bytes), std::move(draft.changes)};
}

}  // namespace dtdgen
