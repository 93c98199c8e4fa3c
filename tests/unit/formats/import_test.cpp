#include "formats/import.hpp"

#include <doctest/doctest.h>

#include <cstdlib>
#include <fstream>
#include <map>
#include <random>

#include "edid/edid.hpp"
#include "examples.hpp"
#include "formats/format.hpp"
#include "formats/scan/hex_dump.hpp"
#include "panel/reader.hpp"
#include "panel/writer.hpp"
#include "support/text.hpp"

using namespace dtdgen;

namespace {

struct Imported {
  std::optional<Panel> panel;  // from the text of the panel file, as the next command would see it
  Finding error;               // the first one
};

Imported imported(std::string_view content) {
  Findings findings;
  try {
    const auto candidates = find_timings(as_bytes(content), "in", findings);
    if (const auto sheet = import_timing(choose_timing(candidates, {}, findings), findings)) {
      const auto panel = work_out(read_datasheet(write_datasheet(*sheet), "out", findings), {}, findings);
      CHECK_FALSE(findings.has_errors());
      return {panel};
    }
  } catch (const Failure& failure) {
    return {{}, failure.finding};
  }
  std::erase_if(findings.items, [](const Finding& finding) { return finding.severity != Severity::error; });
  return {{}, findings.items.at(0)};
}

Timing timing_in(std::string_view content) {
  const Imported result = imported(content);
  REQUIRE_MESSAGE(result.panel.has_value(), result.error.message);
  return result.panel->native;
}

// Empty where the format refuses the timing.
std::string exported(std::string_view format, const Timing& timing, const std::string& name = "Test") {
  Findings findings;
  Datasheet sheet = datasheet_of(timing);
  sheet.name = name;
  const std::string content = find_format(format)->write(work_out(sheet, {}, findings).value(), findings);
  return findings.has_errors() ? "" : content;
}

// Half of the format's clock step, and half of dtdgen's own.
double most_clock_error_khz(std::string_view format, int khz) {
  if (format.starts_with("edid") || format == "inf" || format == "dtd") return 5;
  return format.starts_with("fb") ? 0.501 * khz * khz / 1e9 + 0.5 : 0;
}

const char* const kData = std::getenv("DTDGEN_TEST_DATA");

}  // namespace

TEST_CASE("export then import returns the timing, within the format's clock step") {
  std::mt19937 random(5);
  const auto between = [&](int low, int high) { return low + static_cast<int>(random() % unsigned(high - low + 1)); };
  for (int round = 0; round < 60; ++round) {
    const bool is_large = round % 3 == 0;
    const auto axis = [&](int most) {
      return Axis{between(1, is_large ? 8000 : 4095), between(is_large ? 1 : 0, is_large ? 2000 : most),
                  between(1, most), between(0, 300), polarity_if(between(0, 1) == 1)};
    };
    const Timing timing{between(1000, is_large ? 1'200'000 : 655'350), axis(1023), axis(63)};
    for (const Format& format : formats()) {
      if (format.write == nullptr || (is_large && format.name == "dtd")) continue;
      INFO(format.name, " ", summary_of(timing));
      const Timing back = timing_in(exported(format.name, timing));
      CHECK(with_clock(back, timing.pixel_clock_khz) == timing);
      CHECK(std::abs(back.pixel_clock_khz - timing.pixel_clock_khz) <=
            most_clock_error_khz(format.name, timing.pixel_clock_khz));
    }
  }
}

TEST_CASE("a name that holds another format's text stays a name") {
  for (const std::string name : {"*/ }; \"\nModeline \"x\" 1.5 1 2 3 4 1 2 3 4", "(II) Modeline x 1.5 1 2 3 4 1 2 3 4",
                                 "x --newmode y", "mode \"x\" geometry", "<cedSnapshot>&amp;", "Größe 7″ \\"}) {
    for (const Format& format : formats()) {
      INFO(format.name, " ", name);
      if (format.write != nullptr)
        CHECK(with_clock(timing_in(exported(format.name, kXgaTiming, name)), 65000) == kXgaTiming);
    }
  }
}

TEST_CASE("a 16-bit format takes a total of 65535 and refuses 65536") {
  for (const char* format : {"modeline", "drm", "iegd", "emgd-xorg", "ced"}) {
    CHECK(timing_in(exported(format, {65000, {65000, 500, 30, 5}, {768, 3, 6, 29}})).horizontal.total() == 65535);
    CHECK(exported(format, {65000, {65000, 500, 30, 6}, {768, 3, 6, 29}}).empty());
  }
  CHECK(timing_in(exported("dts", with_clock(kXgaTiming, 4'294'967))).pixel_clock_khz == 4'294'967);
  CHECK(exported("dts", with_clock(kXgaTiming, 4'294'968)).empty());
}

TEST_CASE("a file that is cut short is refused, or has lost no figure") {
  const Timing timing = {65000, {1024, 24, 136, 160}, {768, 3, 6, 29}};
  for (const Format& format : formats()) {
    // A modeline has no end mark, so one that ends inside its last number cannot be told from a whole one.
    if (format.write == nullptr || format.name == "modeline") continue;
    const std::string whole = exported(format.name, timing);
    for (std::size_t size = 0; size < whole.size(); size += 1 + whole.size() / 200) {
      INFO(format.name, " cut to ", size);
      if (const auto panel = imported(whole.substr(0, size)).panel) CHECK(with_clock(panel->native, 65000) == timing);
    }
  }
}

TEST_CASE("C expressions are worked out as a compiler does") {
  const auto with_total = [](const std::string& total) {
    return imported(
        "{ .clock = 65000, .hdisplay = 1024, .hsync_start = 1048, .hsync_end = 1184, .vdisplay = 768,"
        " .vsync_start = 771, .vsync_end = 777, .vtotal = 806, .htotal = " +
        total + " }");
  };
  for (const char* total : {"0x540", "02500", "1344UL", "1024 + 2 * 160", "(2000 - 656)", "2688 / 2", "1 << 10 | 320",
                            "1400 - 50 - 6", "1340 - -4"}) {
    CHECK(with_total(total).panel.value().native == kXgaTiming);
  }
  CHECK(with_total("HTOTAL").error.message == "htotal holds 'HTOTAL', which is not a number");
  CHECK(with_total("1344 % 7").error.message == "htotal goes on with '%', which is not understood");
  CHECK(with_total("1 / 0").error.message == "htotal divides by 0");
  CHECK(with_total("0xffffffff * 0xffffffff").error.message == "htotal does not fit in 32 bits");
  CHECK(with_total("1 << 40").error.message == "htotal does not fit in 32 bits");
  CHECK(with_total(std::string(5000, '(')).error.message == "htotal is nested too deeply");
}

TEST_CASE("a DisplayID block with a wrong length is reported and not read") {
  std::string edid = exported("edid", {27000, {480, 24, 10, 30}, {800, 205, 4, 11}});
  REQUIRE(edid.size() == 256);
  for (const std::size_t length_at : {128 + 2, 128 + 7}) {
    std::string damaged = edid;
    damaged[length_at] = 122;
    Findings findings;
    CHECK(decode_edid(as_bytes(damaged), {}, findings).timings.size() == 1);
    CHECK(findings.items.back().code == "displayid-damaged");
  }
}

TEST_CASE("each real EDID comes back with its DTD's timing bytes, or is refused by name" * doctest::skip(!kData)) {
  std::ifstream table(std::string(kData) + "/edid.tsv");
  std::map<std::string, int> counts;
  std::string row;
  REQUIRE(std::getline(table, row).good());
  while (std::getline(table, row)) {
    const std::vector<std::string_view> cells = split(row, '\t');
    INFO(cells.at(2));
    const Bytes edid = read_hex_dump(cells.at(3)).runs.at(0).bytes;
    const Imported result = imported(as_text(edid));
    // The table's first column was made without dtdgen.
    if (cells[0] == "border") CHECK(result.error.message.find("has borders") != std::string::npos);
    if (cells[0] == "interlaced") CHECK(result.error.message.find("has interlace") != std::string::npos);
    if (!result.panel) {
      ++counts[result.error.code];
    } else if (cells[0] == "nodtd") {
      CHECK(result.panel->sheet.source.find("DisplayID") != std::string::npos);
      ++counts["DisplayID"];
    } else {
      const std::string again = exported("edid", result.panel->native);
      CHECK(again.substr(54, 12) == as_text(edid).substr(54, 12));
      CHECK((again.at(71) & 6) == (edid.at(71) & 6));
      ++counts["same"];
    }
  }
  std::string summary;
  for (const auto& [outcome, count] : counts) summary += outcome + ": " + std::to_string(count) + "; ";
  MESSAGE(summary);
  CHECK(counts["same"] > 1400);
  for (const char* named : {"same", "DisplayID", "cannot-express", "cannot-hold", "edid-no-timing"})
    counts.erase(named);
  CHECK(counts.empty());
}
