// The XML .dtd file of CED, Intel's configuration editor: a list of the selections on its DTD page.
#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>

#include "formats/emgd.hpp"
#include "formats/format.hpp"
#include "formats/scan/tokens.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// Despite its name, a "sync_pulse_offset" is the width of the sync.
constexpr EmgdKeys kCedKeys = {
    "pixel_clock",     "hztl_active",          "hztl_sync_offset",           "hztl_sync_pulse_offset", "hztl_blanking",
    "vertical_active", "vertical_sync_offset", "vertical_sync_pulse_offset", "vertical_blanking"};

struct CedFile {
  const Input& input;
  pugi::xml_node selections;

  [[nodiscard]] Position position_at(std::ptrdiff_t offset) const {
    const std::string_view before = input.text.substr(0, static_cast<std::size_t>(std::max<std::ptrdiff_t>(offset, 0)));
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    return {static_cast<int>(std::count(before.begin(), before.end(), '\n')) + 1,
            static_cast<int>(std::count_if(line.begin(), line.end(), [](char c) { return (c & 0xc0) != 0x80; })) + 1};
  }

  [[nodiscard]] std::optional<Token> value(std::string_view key) const {
    const pugi::xml_node entry =
        selections.find_child_by_attribute("selection", "item_type_key", std::string(key).c_str())
            .child("selection_entry");
    if (entry.empty()) return std::nullopt;
    return Token{entry.attribute("entry_value").value(), position_at(entry.offset_debug() - 1)};
  }

  [[nodiscard]] Stated number_or_zero(std::string_view key) const {
    const auto token = value(key);
    return token ? whole_number(*token, key, input.file) : Stated{};
  }
};

void read_ced_selections(const CedFile& file, Candidate& candidate) {
  const auto figure = [&](std::string_view key) {
    if (!file.value(key)) refuse_missing(candidate, key);
    return file.number_or_zero(key);
  };
  if (const Stated type = figure("dtd_type"); type.value != 1) {
    refuse("bad-value", candidate.sheet.place(type.at),
           fmt::format("dtd_type is {}; dtdgen reads type 1, \"EMGD Parameters\"", type.value),
           "choose that type on CED's DTD page, and save the file again");
  }
  set_name(candidate, file.value("dtd_name").value_or(Token{}).text);
  read_emgd_values(kCedKeys, figure, candidate);
  // An option that is on has its bit of the driver's flags as its value.
  for (const Direction direction : kDirections) {
    const std::string key = fmt::format("{}sync_polarity", name_of(direction)[0]);
    if (!file.value(key)) note_polarity_assumed(candidate, direction);
    candidate.sheet.axis(direction).polarity = polarity_if(file.number_or_zero(key).value != 0);
  }
  if (const auto scan = file.value("interlaced_display");
      scan && trim(scan->text) != "0" && trim(scan->text) != "false") {
    refuse_feature(candidate, scan->at, "interlace");
  }
  if (const Stated blank = file.number_or_zero("bsync_polarity"); blank.value != 0) {
    warn_dropped(candidate, blank.at, "the polarity of the blank signal");
  }
}

}  // namespace

std::string write_ced(const Panel& panel, Findings& findings) {
  std::string text =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<cedSnapshot xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\"\n"
      "    type=\"DTD\" xsi:type=\"cedSnapshot\">\n"
      "    <Selections>\n";
  const auto select = [&](std::string_view key, const auto& value, const auto& name, std::string_view more = "") {
    text += fmt::format(
        "        <selection page_name=\"DTDPage\" item_type_key=\"{}\">\n"
        "            <selection_entry entry_value=\"{}\" entry_name=\"{}\"{}/>\n"
        "        </selection>\n",
        key, value, name, more);
  };
  const std::string name = xml_escaped(panel.sheet.name);
  select("dtd_name", name, name);
  select("dtd_type", 1, "EMGD Parameters", " entry_id=\"1\"");
  const EmgdValues values = emgd_values_of(panel, findings);
  for (std::size_t i = 0; i < values.size(); ++i) select(kCedKeys.at(i), values.at(i), values.at(i));
  for (const auto& [key, bit] :
       {std::pair("vsync_polarity", kEmgdVsyncHigh), std::pair("hsync_polarity", kEmgdHsyncHigh)}) {
    const std::int64_t value = emgd_flags_of(panel.native) & bit;
    select(key, value, value != 0 ? "Active High" : "Active Low");
  }
  select("interlaced_display", 0, "false");
  select("bsync_polarity", 0, "Active Low", " entry_id=\"low\"");
  return text + "    </Selections>\n</cedSnapshot>\n";
}

void read_ced(Input& input) {
  const std::size_t start = input.text.find_first_not_of(" \t\n");
  if (start == std::string_view::npos || input.text[start] != '<' || !mentions(input.text, "<cedsnapshot")) return;
  input.add("the CED file", {1, 1}, [&](Candidate& candidate) {
    pugi::xml_document document;
    const pugi::xml_parse_result result =
        document.load_buffer(input.text.data(), input.text.size(), pugi::parse_default, pugi::encoding_utf8);
    const CedFile file{input, document.child("cedSnapshot").child("Selections")};
    if (result.status != pugi::status_ok) {
      refuse("bad-xml", input.place(file.position_at(result.offset)),
             fmt::format("the CED file is not well-formed XML: {}", to_lower(result.description())));
    }
    read_ced_selections(file, candidate);
  });
}

}  // namespace dtdgen
