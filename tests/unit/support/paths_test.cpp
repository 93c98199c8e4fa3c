#include "support/paths.hpp"

#include <doctest/doctest.h>

#include "support/system.hpp"

using namespace dtdgen;

namespace {

const bool kHasWindowsPaths = os::separators().size() > 1;

}  // namespace

TEST_CASE("a path is its folder part and its base name") {
  CHECK(base_name("dumps/v1.0/a.rom") == "a.rom");
  CHECK(folder_part("dumps/v1.0/a.rom") == "dumps/v1.0/");
  CHECK(folder_part("a.rom").empty());
  CHECK(parent_folder("a/b//") == "a");
  CHECK(parent_folder("/a").empty());
  CHECK(path_in("", "a") == "a");
  CHECK(path_in("dumps", "a") == "dumps/a");
  CHECK(path_in("dumps/", "a") == "dumps/a");
}

TEST_CASE("a backslash and a colon are part of a name on Linux" * doctest::skip(kHasWindowsPaths)) {
  CHECK(base_name(R"(C:\dumps\a.rom)") == R"(C:\dumps\a.rom)");
  CHECK(with_slashes(R"(a\b)") == R"(a\b)");
}

TEST_CASE("drives and shares of Windows" * doctest::skip(!kHasWindowsPaths)) {
  CHECK(base_name(R"(C:\dumps\a.rom)") == "a.rom");
  CHECK(folder_part("C:a.rom") == "C:");
  CHECK(path_in("C:", "a") == "C:a");
  CHECK(path_in(R"(C:\dumps)", "a") == R"(C:\dumps\a)");
  CHECK(parent_folder(R"(C:\dumps\new)") == R"(C:\dumps)");
  CHECK(parent_folder(R"(\\server\share\a\b)") == R"(\\server\share\a)");
  for (const char* below_a_root : {R"(C:\a)", R"(\\server\share\a)", R"(\\?\C:\a)", R"(\\?\UNC\server\share\a)"}) {
    CHECK(parent_folder(below_a_root).empty());
  }
}

TEST_CASE("wildcards") {
  CHECK(matches_wildcards("a.yaml", "*.yaml"));
  CHECK(matches_wildcards("a.yaml.yaml", "*.y*l"));
  CHECK(matches_wildcards("a", "a**"));
  CHECK(matches_wildcards("液晶", "??"));
  CHECK_FALSE(matches_wildcards("液晶", "???"));
  CHECK_FALSE(matches_wildcards("a.yaml.bak", "*.yaml"));
}
