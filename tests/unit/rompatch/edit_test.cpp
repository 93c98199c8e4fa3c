#include "rompatch/edit.hpp"

#include <doctest/doctest.h>

#include <stdexcept>

using namespace dtdgen;

TEST_CASE("a checksum counts the edits inside its range, and no others") {
  const Bytes file = {1, 2, 3, 4, 5};
  std::vector<Edit> edits;
  add_edit(edits, file, 0, Bytes{9}, "outside");
  add_edit(edits, file, 1, Bytes{2}, "no change");
  add_edit(edits, file, 2, Bytes{0x80}, "inside");
  add_checksum(edits, file, 1, 4, 4, "checksum");
  CHECK(edits.size() == 3);
  CHECK(to_hex(apply_edits(file, edits)) == "090280047a");
}

TEST_CASE("edits that overlap are not applied") {
  const Bytes file = {1, 2, 3};
  std::vector<Edit> edits;
  add_edit(edits, file, 0, Bytes{7, 7}, "first");
  add_edit(edits, file, 1, Bytes{8}, "second");
  CHECK_THROWS_AS(apply_edits(file, edits), std::logic_error);
}
