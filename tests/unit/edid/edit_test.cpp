#include "edid/edit/edit.hpp"

#include <doctest/doctest.h>

#include <cstdlib>
#include <fstream>

#include "formats/import.hpp"
#include "formats/scan/hex_dump.hpp"
#include "panel/reader.hpp"
#include "panel/writer.hpp"
#include "support/text.hpp"

using namespace dtdgen;

namespace {

const char* const kEdidData = std::getenv("DTDGEN_TEST_DATA");

// By way of the panel file's text, as `import` and then `export` would. Empty where import refuses.
std::optional<Panel> panel_of(const Candidate& candidate) {
  Findings findings;
  const auto sheet = import_timing(candidate, findings);
  if (!sheet) return std::nullopt;
  return work_out(read_datasheet(write_datasheet(*sheet), "panel.yaml", findings), {}, findings);
}

bool has_right_checksums(ByteView edid) {
  for (std::size_t at = 0; at < edid.size(); at += 128) {
    if (byte_sum(slice(edid, at, 128)) != 0) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("each real EDID is its own edit, byte for byte" * doctest::skip(!kEdidData)) {
  std::ifstream table(std::string(kEdidData) + "/edid.tsv");
  std::string row;
  REQUIRE(std::getline(table, row).good());
  int compared = 0;
  while (std::getline(table, row)) {
    const std::vector<std::string_view> cells = split(row, '\t');
    INFO(cells.at(2));
    const Bytes edid = read_hex_dump(cells.at(3)).runs.at(0).bytes;
    if (!has_right_checksums(edid)) continue;
    Findings findings;
    const std::vector<Candidate> candidates = find_timings(edid, "in", findings);
    if (const auto panel = panel_of(choose_timing(candidates, {}, findings))) {
      const EditedEdid edited = edit_edid(edid, {}, *panel, {}, findings);
      CHECK(edited.bytes == edid);
      CHECK(edited.changes.empty());
      ++compared;
    }
    // The last timing too, which is mostly in an extension block.
    if (const auto panel = panel_of(candidates.back())) {
      CHECK(edit_edid(edid, {}, *panel, {.slot = candidates.size() - 1}, findings).bytes == edid);
    }
  }
  MESSAGE(compared, " EDIDs compared");
  CHECK(compared > 1400);
}
