#include "rompatch/chip.hpp"

#include <doctest/doctest.h>

#include <ostream>

#include "timing/platform.hpp"

namespace dtdgen {
namespace {

TEST_CASE("each chip's title names its platform") {
  for (const Chip& chip : known_chips()) {
    if (chip.title.find(" or ") != std::string_view::npos) continue;
    CAPTURE(chip.title);
    REQUIRE(find_platform(chip.platform) != nullptr);
    CHECK(find_platform(chip.title) == find_platform(chip.platform));
    CHECK(chip.ports.has_lvds == find_platform(chip.platform)->is_lvds);
  }
}

TEST_CASE("a chip's name takes the variants of its platform") {
  CHECK(find_platform("sandybridge-edp")->name == "ironlake-edp");
  CHECK(find_platform("945GM-ssc")->name == "i945-ssc");
  CHECK(find_platform("sandybridge-ssc") == nullptr);
  CHECK(find_platform("") == nullptr);
}

TEST_CASE("a Haswell VBT serves Broadwell from BDB 186 on") {
  const Chip& haswell_chip = *chip_of(Vbt{.platform = "HASWELL"});
  CHECK(successor_of(haswell_chip, Vbt{.bdb_version = 185}) == nullptr);
  CHECK(successor_of(haswell_chip, Vbt{.bdb_version = 186})->platform == "broadwell");
  CHECK(successor_of(*chip_of(Vbt{.platform = "SKYLAKE"}), Vbt{.bdb_version = 209}) == nullptr);
}

}  // namespace
}  // namespace dtdgen
