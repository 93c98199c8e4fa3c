#include "panel/writer.hpp"

#include <doctest/doctest.h>

#include "examples.hpp"
#include "panel/reader.hpp"

using namespace dtdgen;

TEST_CASE("any text survives being written and read") {
  for (const std::string text : {"Plain 7.0 (rev B)", "a: b # c", "\"quoted\" \\n", "two\nlines", "null", "123", "- x",
                                 "x: -", "[a, -, b]", "Größe 7″", "tab\there", "esc\x1b", "*alias", "~"}) {
    Datasheet sheet = datasheet_of(kXgaTiming);
    sheet.name = text;
    sheet.waivers = {{"zero-porch", text, {}}};
    Findings findings;
    const Datasheet read = read_datasheet(write_datasheet(sheet, {text, true}), "panel.yaml", findings);
    CHECK(findings.items.empty());
    CHECK(read.name == text);
    CHECK(read.waivers.at(0).reason == text);
  }
}

TEST_CASE("a tidy file with every key is written back as it was") {
  const std::string text = R"(schema: 1
name: Test
manufacturer: Maker
model: M1
source: A datasheet
notes: None to speak of
interface: lvds-dual
platform: gm45
size_mm: {width: 53, height: 71}
pixel_clock: {min: 20 MHz, typ: 23.760001 MHz, max: 30 MHz}
refresh: 59.94 Hz
line_rate: {max: 50 kHz}
horizontal:
  active: 480
  front_porch: {min: 2, max: 200}
  sync: 8
  back_porch: 19
  back_porch_includes_sync: true
  polarity: positive
vertical:
  active: 640
  blanking: 20
  total: 660
  polarity: negative
centre_pan:
  mode: 0x101
  pixel_clock: 52 MHz
edid:
  manufacturer_id: ABC
  product_code: 0x0012
  serial_number: 7
  week: 3
  year: 2020
waive:
  zero-porch: The datasheet says so
)";
  Findings findings;
  CHECK(write_datasheet(read_datasheet(text, "panel.yaml", findings)) == text);
  CHECK(findings.items.empty());
}
