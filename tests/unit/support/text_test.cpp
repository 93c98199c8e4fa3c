#include "support/text.hpp"

#include <doctest/doctest.h>

#include <array>

using namespace dtdgen;

TEST_CASE("UTF-8 is checked as RFC 3629 has it") {
  CHECK(is_utf8("µ€😀"));
  for (const char* text : {"\xc0\x80", "\xe0\x80\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe2\x82"})
    CHECK_FALSE(is_utf8(text));
}

TEST_CASE("text cannot steer a terminal or become markup") {
  CHECK(printable("a\x1b[2J\n\xff\xc2\x9bµ") == "a\\x1b[2J\\x0a\\xff\\xc2\\x9bµ");
  CHECK(xml_escaped("<a b=\"&'\">") == "&lt;a b=&quot;&amp;&apos;&quot;&gt;");
}

TEST_CASE("a word is suggested only when it is near") {
  const std::array<std::string_view, 3> keys = {"front_porch", "back_porch", "sync"};
  CHECK(std::string(nearest_word("front_proch", keys)) == "front_porch");
  CHECK(std::string(nearest_word("snyc", keys)) == "sync");
  CHECK(std::string(nearest_word("back", keys)) == "back_porch");
  CHECK(nearest_word("colour", keys).empty());
}
