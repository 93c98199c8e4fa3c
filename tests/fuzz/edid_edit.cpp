// export --base. The input's first 20 bytes are the request: a DTD, a factor for its clock, and where it goes. The
// rest is the EDID to edit.
#include <cstdlib>

#include "edid/blocks.hpp"
#include "edid/edid_layout.hpp"
#include "edid/edit/edit.hpp"
#include "formats/edid_files.hpp"
#include "formats/import.hpp"
#include "formats/scan/edid_search.hpp"

namespace {

using namespace dtdgen;

constexpr std::size_t kRequestSize = kDtdSize + 2;

std::optional<Panel> requested_panel(ByteView request) {
  const auto dtd = decode_dtd(request);
  if (!dtd) return std::nullopt;
  const Candidate candidate = read_candidate("request", "", {}, [&](Candidate& read) {
    EdidTiming entry{.timing = dtd->timing, .size = dtd->size};
    entry.timing.pixel_clock_khz *= 1 + request[kDtdSize] % 32;
    set_edid_timing(read, entry);
    read.sheet.edid.manufacturer_id = "FUZ";
    read.sheet.interface = static_cast<Interface>(dtd->flags % kInterfaceNames.size());
  });
  Findings findings;
  const auto sheet = import_timing(candidate, findings);
  return sheet ? work_out(*sheet, {}, findings) : std::nullopt;
}

// The result has right checksums, and comes back whole from an .inf.
void check_edited(const Bytes& edid) {
  if (byte_sum(slice(edid, 0, edid_layout::kBlockSize)) != 0) std::abort();
  for (const std::size_t at : extension_offsets(edid)) {
    if (byte_sum(slice(edid, at, edid_layout::kBlockSize)) != 0) std::abort();
  }
  if (edids_in(as_bytes(edid_as_inf(edid, edid)), "inf").at(0).bytes != edid) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size < kRequestSize) return 0;
  const ByteView input(data, size);
  const auto panel = requested_panel(input.first(kRequestSize));
  if (!panel) return 0;
  Findings findings;
  Bytes edited;
  try {
    const std::vector<FoundEdid> edids = edids_in(input.subspan(kRequestSize), "base");
    if (edids.empty()) return 0;
    const std::uint8_t choice = input[kRequestSize - 1];
    TimingPlace where{.is_added = choice >= 0x80};
    if (choice < edids[0].edid.timings.size()) where.slot = choice;
    edited = edit_edid(edids[0].bytes, {}, *panel, where, findings).bytes;
  } catch (const Failure&) {
    return 0;  // a refusal is a right answer
  }
  if (!findings.has_errors()) check_edited(edited);
  return 0;
}
