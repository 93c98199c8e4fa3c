#include "panel/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "panel/settings_reader.hpp"
#include "panel/values.hpp"
#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/platform.hpp"

namespace dtdgen {
namespace {

using Entry = Entries::Entry;

constexpr auto kKeysBeforeSettings = std::to_array<Key>({
    {"schema"},
    {"name"},
    {"manufacturer"},
    {"model"},
    {"source"},
    {"notes"},
    {"doubt"},
    {"interface"},
    {"platform"},
    {"size_mm"},
    {"pixel_clock", " dclk pclk dotclock "},
    {"refresh", " refreshrate framerate "},
    {"line_rate"},
    {"horizontal"},
    {"vertical"},
    {"centre_pan", " centerpan "},
});
constexpr auto kKeysAfterSettings = std::to_array<Key>({{"edid"}, {"waive"}});

std::vector<Key> panel_keys() {
  std::vector<Key> keys = top_setting_keys();
  keys.insert(keys.begin(), kKeysBeforeSettings.begin(), kKeysBeforeSettings.end());
  keys.insert(keys.end(), kKeysAfterSettings.begin(), kKeysAfterSettings.end());
  return keys;
}

constexpr auto kHorizontalKeys = std::to_array<Key>({
    {"active", " hactive hact ha hdisp hdisplay thd "},
    {"front_porch", " hfp thfp thf hfrontporch "},
    {"sync", " hsw hpw hsa hs hsync thpw thsw hsynclen hsyncwidth syncwidth pulsewidth "},
    {"back_porch", " hbp thbp hbackporch "},
    {"blanking", " hblank hblanking blank "},
    {"total", " htotal ht "},
    {"back_porch_includes_sync"},
    {"polarity", " hsyncpolarity syncpolarity "},
});
constexpr auto kVerticalKeys = std::to_array<Key>({
    {"active", " vactive vact va vdisp vdisplay tvd "},
    {"front_porch", " vfp tvfp tvf vfrontporch "},
    {"sync", " vsw vpw vsa vs vsync tvpw tvsw vsynclen vsyncwidth syncwidth pulsewidth "},
    {"back_porch", " vbp tvbp vbackporch "},
    {"blanking", " vblank vblanking blank "},
    {"total", " vtotal vt "},
    {"back_porch_includes_sync"},
    {"polarity", " vsyncpolarity syncpolarity "},
});

constexpr auto kSizeKeys = std::to_array<Key>({{"width"}, {"height"}});
constexpr auto kCentrePanKeys = std::to_array<Key>({{"mode"}, {"pixel_clock"}});
constexpr auto kEdidKeys =
    std::to_array<Key>({{"manufacturer_id"}, {"product_code"}, {"serial_number"}, {"week"}, {"year"}});
constexpr auto kWaiverKeys = std::to_array<Key>({{"code"}, {"reason"}});
constexpr auto kPolarities =
    std::to_array<Key>({{"negative", " - − neg low activelow "}, {"positive", " + pos high activehigh "}});
constexpr auto kInterfaces = [] {
  std::array<Key, kInterfaceNames.size()> keys;
  for (std::size_t i = 0; i < keys.size(); ++i) keys.at(i).name = kInterfaceNames.at(i);
  return keys;
}();

// Before any key is judged: a later schema may have keys that this release does not know.
void refuse_other_schema(const YamlNode& root, const std::string& file) {
  for (std::size_t i = 0; i + 1 < root.children.size(); i += 2) {
    const YamlNode& value = *root.children[i + 1];
    if (folded(root.children[i]->text) != "schema") continue;
    if (const auto number = parse_decimal(trim(value.text), 0);
        number && number->exact && number->value == kPanelSchema)
      continue;
    refuse("unsupported-schema", {file, root.children[i]->at},
           fmt::format("the file has schema {}; this dtdgen reads schema {}", quote(value.text), kPanelSchema),
           "a later schema needs a later dtdgen");
  }
}

void require_at_least_one(const ValueReader& reader, Figure& figure, Field field) {
  if (figure.typ != 0 && figure.max != 0) return;
  reader.bad_value(figure.at, fmt::format("{} is 0; it must be at least 1", name_of(field)),
                   field.part == AxisPart::sync ? "for a DE-only panel give total or blanking alone" : "");
  figure = {.at = figure.at, .faulty = true};
}

AxisSheet read_axis(const ValueReader& reader, const Entries& panel, Direction direction) {
  const bool is_horizontal = direction == Direction::horizontal;
  const std::span<const Key> keys = is_horizontal ? kHorizontalKeys : kVerticalKeys;
  const Entry& entry = panel[name_of(direction)];
  AxisSheet axis{.at = entry.key != nullptr ? entry.key->at : Position{1, 1}};
  const auto entries = reader.map(entry, keys, name_of(direction));
  if (!entries) {
    axis.faulty = entry.is_misspelt || (entry.value != nullptr && entry.value->kind != YamlNode::Kind::null);
    return axis;
  }
  const Measure measure = is_horizontal ? Measure::pixels : Measure::lines;
  for (const AxisPart part : kParts) {
    const Entry& row = (*entries)[name_of(part)];
    if (row.key == nullptr && !row.is_misspelt) continue;
    const std::string name = name_of(Field{direction, part});
    axis.figure(part) =
        part == AxisPart::active ? reader.single_figure(row, name, measure) : reader.figure(row, name, measure);
  }
  require_at_least_one(reader, axis.active, {direction, AxisPart::active});
  require_at_least_one(reader, axis.sync, {direction, AxisPart::sync});
  axis.back_porch_includes_sync =
      reader.word((*entries)["back_porch_includes_sync"], "back_porch_includes_sync", kBooleans) == 1;
  if (reader.word((*entries)["polarity"], "polarity", kPolarities) == 1) axis.polarity = Polarity::positive;
  return axis;
}

std::optional<SizeMm> read_size(const ValueReader& reader, const Entry& entry) {
  const auto entries = reader.map(entry, kSizeKeys, "size_mm");
  if (!entries) return std::nullopt;
  const Figure width = reader.single_figure((*entries)["width"], "width", Measure::millimetres);
  const Figure height = reader.single_figure((*entries)["height"], "height", Measure::millimetres);
  if (!width.typ || !height.typ) {
    if (!width.faulty && !height.faulty) {
      reader.findings.error("missing-figure", {reader.file, position_of(entry)}, "size_mm needs both width and height");
    }
    return std::nullopt;
  }
  const SizeMm size{static_cast<int>(divide_rounded(*width.typ, 1000)),
                    static_cast<int>(divide_rounded(*height.typ, 1000))};
  if (*width.typ % 1000 != 0 || *height.typ % 1000 != 0) {
    reader.findings.note(
        "size-rounded", {reader.file, position_of(entry)},
        fmt::format("{}x{} mm is rounded to {}x{}, as every format holds whole millimetres",
                    decimal_text(*width.typ, 3), decimal_text(*height.typ, 3), size.width, size.height));
  }
  return size;
}

// A map, or the mode alone.
std::optional<CentrePanRequest> read_centre_pan(const ValueReader& reader, const Entry& entry) {
  if (entry.key == nullptr) return std::nullopt;
  CentrePanRequest request{.at = position_of(entry)};
  Entry mode = entry;
  if (entry.value->kind == YamlNode::Kind::map) {
    const Entries entries(*entry.value, kCentrePanKeys, "centre_pan", reader.file, reader.findings);
    request.pixel_clock_hz = reader.single_figure(entries["pixel_clock"], "the hint's pixel_clock", Measure::clock);
    mode = entries["mode"];
  }
  if (const auto written = reader.text(mode, "mode")) {
    request.at = position_of(mode);
    const auto choice = parse_mode(*written);
    if (!choice)
      reader.bad_value(request.at, fmt::format("{} is not a VESA mode", quote(*written)), std::string(kModeHelp));
    request.choice = choice.value_or(ModeChoice{});
  }
  return request;
}

EdidIdentity read_edid(const ValueReader& reader, const Entry& entry) {
  const auto entries = reader.map(entry, kEdidKeys, "edid");
  if (!entries) return {};
  const auto id = reader.text((*entries)["manufacturer_id"], "manufacturer_id");
  if (id && (id->size() != 3 || id->find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") != std::string::npos)) {
    reader.bad_value(position_of((*entries)["manufacturer_id"]),
                     fmt::format("manufacturer_id is {}; it must be three capital letters", quote(*id)));
  }
  return {.manufacturer_id = id,
          .product_code = reader.integer((*entries)["product_code"], "product_code", {0, 0xffff}),
          .serial_number = reader.integer((*entries)["serial_number"], "serial_number", {0, 0xffffffff}),
          .week = reader.integer((*entries)["week"], "week", {1, 54}),
          .year = reader.integer((*entries)["year"], "year", {1990, 2245})};
}

// A map from code to reason, or a list of {code, reason}.
std::vector<Waiver> read_waivers(const ValueReader& reader, const Entry& entry) {
  std::vector<Waiver> waivers;
  if (entry.value == nullptr) return waivers;
  const auto add = [&](const Entry& code, const Entry& reason, Position at) {
    Waiver waiver{reader.text(code, "code").value_or(""), reader.text(reason, "reason").value_or(""), at};
    const auto same_code = [&](const Waiver& other) { return other.code == waiver.code; };
    if (waiver.code.empty() || waiver.reason.empty()) {
      reader.bad_value(at, "a waiver needs a code and a reason",
                       "write it as 'waive: {zero-porch: the datasheet says so}'");
    } else if (std::any_of(waivers.begin(), waivers.end(), same_code)) {
      reader.findings.error("duplicate-key", {reader.file, at}, fmt::format("{} is waived twice", quote(waiver.code)));
    } else {
      waivers.push_back(std::move(waiver));
    }
  };
  const std::vector<const YamlNode*>& items = entry.value->children;
  if (entry.value->kind == YamlNode::Kind::scalar) add({}, {}, position_of(entry));
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (entry.value->kind == YamlNode::Kind::map) {
      if (i % 2 == 0) add({items[i], items[i]}, {items[i], items[i + 1]}, items[i]->at);
    } else if (const auto entries = reader.map({items[i], items[i]}, kWaiverKeys, "a waiver")) {
      add((*entries)["code"], (*entries)["reason"], items[i]->at);
    }
  }
  return waivers;
}

std::string read_platform(const ValueReader& reader, const Entry& entry) {
  const auto written = reader.text(entry, "platform");
  if (!written) return {};
  if (const Platform* platform = find_platform(*written)) return std::string(platform->name);
  reader.bad_value(position_of(entry),
                   fmt::format("platform is {}; it must be one of {}", quote(*written), platform_names()));
  return {};
}

}  // namespace

Datasheet read_datasheet(std::string_view text, const std::string& file, Findings& findings) {
  const YamlTree tree = parse_yaml(text, file);
  if (tree.root->kind != YamlNode::Kind::map) {
    refuse("not-a-panel", {file, tree.root->at}, "this is not a panel file: it holds no 'key: value' lines at its top",
           "'dtdgen import' makes a panel file from an EDID, a modeline and other formats");
  }
  refuse_other_schema(*tree.root, file);

  const ValueReader reader{file, findings};
  const std::vector<Key> keys = panel_keys();
  const Entries panel(*tree.root, keys, "the panel file", file, findings);
  const auto text_of = [&](std::string_view key) { return reader.text(panel[key], key).value_or(""); };
  Datasheet sheet{.file = file,
                  .name = text_of("name"),
                  .manufacturer = text_of("manufacturer"),
                  .model = text_of("model"),
                  .source = text_of("source"),
                  .notes = text_of("notes"),
                  .doubt = text_of("doubt"),
                  .platform = read_platform(reader, panel["platform"]),
                  .size_mm = read_size(reader, panel["size_mm"]),
                  .pixel_clock_hz = reader.figure(panel["pixel_clock"], "pixel_clock", Measure::clock),
                  .refresh_millihertz = reader.figure(panel["refresh"], "refresh", Measure::refresh),
                  .line_rate_hz = reader.figure(panel["line_rate"], "line_rate", Measure::line_rate),
                  .horizontal = read_axis(reader, panel, Direction::horizontal),
                  .vertical = read_axis(reader, panel, Direction::vertical),
                  .centre_pan = read_centre_pan(reader, panel["centre_pan"]),
                  .settings = read_settings(reader, panel),
                  .edid = read_edid(reader, panel["edid"]),
                  .waivers = read_waivers(reader, panel["waive"]),
                  .name_at = position_of(panel["name"]),
                  .doubt_at = position_of(panel["doubt"]),
                  .interface_at = position_of(panel["interface"]),
                  .size_at = position_of(panel["size_mm"])};
  if (const auto index = reader.word(panel["interface"], "interface", kInterfaces))
    sheet.interface = static_cast<Interface>(*index);

  const Entry& name = panel["name"];
  const bool name_is_reported = name.is_misspelt || (name.value != nullptr && !name.value->children.empty());
  if (sheet.name.empty() && !name_is_reported) {
    findings.error("missing-name", {file, name.key != nullptr ? name.key->at : Position{1, 1}}, "the panel has no name",
                   "add a line such as 'name: Example 480x640'");
  }
  return sheet;
}

}  // namespace dtdgen
