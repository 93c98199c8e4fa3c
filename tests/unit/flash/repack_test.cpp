// The check before writing, against a reader whose seal is at fault.
#include "flash/repack.hpp"

#include <doctest/doctest.h>

#include "support/finding.hpp"

namespace dtdgen::flash {
namespace {

// A CBFS with two plain files of four bytes, at 0 and 64, and its master header.
Bytes two_cbfs_files() {
  using namespace std::string_view_literals;
  std::string image;
  for (const char name : {'a', 'b'}) {
    image.append("LARCHIVE\0\0\0\4\0\0\0\x50\0\0\0\0\0\0\0\x1c"sv).append(1, name).append("\0\0\0data"sv);
    image.append(32, '\xff');
  }
  image.append("ORBC1112\0\0\0\x9c\0\0\0\x1c\0\0\0\x40\0\0\0\0\xe4\xff\xff\xff"sv);
  return {image.begin(), image.end()};
}

TEST_CASE("a repack that harms another module, or stores other bytes, is not handed out") {
  const Bytes image = two_cbfs_files();
  Tree tree = read_tree(image, "image");
  Module& file = tree.modules.at(2);
  REQUIRE(file.name == "CBFS file 'a'");
  const std::vector<Change> changes = {{&file, file.content, as_bytes("DATA")}};
  CHECK(as_text(slice(repack(tree, changes).image, 28, 4)) == "DATA");
  for (const std::size_t harmed : {28U, 40U, 64U + 24U, 64U + 28U}) {
    file.seal = [=](const Module&, WritableBytes whole, ByteView) { ++whole.data()[harmed]; };
    CHECK_THROWS_WITH_AS(repack(tree, changes), doctest::Contains("does not read back as planned"), Failure);
  }
}

}  // namespace
}  // namespace dtdgen::flash
