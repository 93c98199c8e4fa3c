// Edits what an EDID says of the display. A value is changed only if it differs from what `import` gives for this
// EDID, so a panel file that was not edited changes nothing.
#include <fmt/core.h>

#include <algorithm>

#include "edid/base_block.hpp"
#include "edid/blocks.hpp"
#include "edid/displayid.hpp"
#include "edid/edit/draft.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

using namespace edid_layout;

constexpr std::string_view kNotStated = "none";

std::string number_text(std::optional<std::int64_t> number) {
  return number ? std::to_string(*number) : std::string(kNotStated);
}

std::string size_text(SizeMm size, std::string_view unit) {
  return size == SizeMm{} ? std::string(kNotStated) : fmt::format("{}x{} {}", size.width, size.height, unit);
}

std::string input_text(const Edid& edid) {
  return std::string(edid.interface ? name_of(*edid.interface) : "digital");
}

void switch_analog_and_digital(Draft& draft, const Edid& old) {
  draft.bytes[kInput] = old.is_digital ? input_byte(draft.sheet) : kDigitalInput;
  // From EDID 1.4 on, the colour type has other codes for a digital input. Both of these mean RGB.
  if (old.revision >= 4) set_bits(draft.bytes[kFeatures], kColourTypeBits, old.is_digital ? kAnalogRgbFeature : 0);
}

void edit_digital_input(Draft& draft, const Edid& old) {
  const Datasheet& sheet = draft.sheet;
  const std::uint8_t wanted = input_byte(sheet);
  const bool has_depth = sheet.settings.value(Setting::colour_depth).has_value();
  // An EDID has codes for eDP and HDMI only. LVDS, for example, is no reason to clear the code of DVI.
  const bool has_interface_code = (wanted & kInterfaceBits) != 0;
  if (old.revision >= 4) {
    if (has_depth) set_bits(draft.bytes[kInput], kDepthBits, wanted);
    if (has_interface_code || (sheet.interface && old.interface)) set_bits(draft.bytes[kInput], kInterfaceBits, wanted);
  } else if (has_depth || has_interface_code) {
    draft.findings.note("edid-value-kept", draft.place,
                        fmt::format("EDID 1.{} has no field for the colour depth or the kind of digital interface, so "
                                    "neither is written",
                                    old.revision));
  }
}

// Whether `import` gives this size for the timing that is replaced or, for an added one, for any timing.
bool has_size_already(const Edid& edid, const TimingPlace& where, SizeMm size) {
  if (where.is_added || !edid.preferred) {
    return std::ranges::any_of(edid.timings, [&](const EdidTiming& each) { return size_of(edid, each) == size; });
  }
  return size_of(edid, edid.timings.at(where.slot.value_or(*edid.preferred))) == size;
}

// Where a new name goes: the name descriptor, or else a free one, or else the only text, which was the name so far.
std::optional<std::size_t> place_for_name(ByteView edid) {
  if (const auto names = descriptors_tagged(edid, kNameTag); !names.empty()) return names.front();
  if (const auto free = free_descriptor(edid)) return free;
  if (const auto texts = descriptors_tagged(edid, kTextTag); texts.size() == 1) return texts.front();
  return std::nullopt;
}

}  // namespace

void edit_identity(Draft& draft) {
  const EdidIdentity old = draft.decoded().identity;
  EdidIdentity stated = draft.sheet.edid;
  // Writing the same letters again would clear the reserved bit beside them.
  if (stated.manufacturer_id == old.manufacturer_id) stated.manufacturer_id.reset();
  write_identity(draft.bytes, stated);

  const EdidIdentity now = draft.decoded().identity;
  const auto letters = [](const EdidIdentity& id) { return id.manufacturer_id.value_or(std::string(kNotStated)); };
  const auto code = [](const EdidIdentity& id) { return fmt::format("{:#06x}", id.product_code.value_or(0)); };
  draft.record("manufacturer id", letters(old), letters(now));
  draft.record("product code", code(old), code(now));
  draft.record("serial number", number_text(old.serial_number), number_text(now.serial_number));
  draft.record("week", number_text(old.week), number_text(now.week));
  draft.record("year", number_text(old.year), number_text(now.year));
}

void edit_input(Draft& draft) {
  const Edid old = draft.decoded();
  const std::optional<Interface> interface = draft.sheet.interface;
  const bool is_digital = interface ? interface != Interface::vga : old.is_digital;
  if (is_digital != old.is_digital) switch_analog_and_digital(draft, old);
  if (is_digital) edit_digital_input(draft, old);

  const Edid now = draft.decoded();
  draft.record("interface", input_text(old), input_text(now));
  draft.record("colour depth", number_text(old.colour_depth), number_text(now.colour_depth));
}

void edit_size(Draft& draft, const TimingPlace& where) {
  const Edid old = draft.decoded();
  if (!draft.sheet.size_mm) return;
  const SizeMm size = *draft.sheet.size_mm;
  if (has_size_already(old, where, size) || !check_edid_size(draft.sheet, draft.findings)) return;

  const SizeMm old_size = old.preferred ? old.timings.at(where.slot.value_or(*old.preferred)).size : SizeMm{};
  const SizeMm cm = size_in_cm(size);
  if (cm != size_in_cm(old_size) || !sizes_agree(size, old.size)) {
    write_uint(draft.bytes, kSizeCm, 1, cm.width);
    write_uint(draft.bytes, kSizeCm + 1, 1, cm.height);
    draft.record("display size", size_text(size_in_cm(old.size), "cm"), size_text(cm, "cm"));
  }
  // Every timing states the size again, and none may be left to contradict the new one.
  const SizeMm display = draft.decoded().size;
  for (const EdidTiming& each : old.timings) {
    const bool now_disagrees = sizes_agree(each.size, old.size) && !sizes_agree(each.size, display);
    if (each.kind != TimingKind::dtd || (each.size != old_size && !now_disagrees)) continue;
    set_dtd_size(draft.descriptor_at(each.offset), size);
    draft.record(each.origin + ", size", size_text(each.size, "mm"), size_text(size, "mm"));
  }
  for (const std::size_t start : extension_offsets(draft.bytes, kDisplayIdTag)) {
    if (set_displayid_size(draft.block_at(start), size)) draft.record("DisplayID, size", "", size_text(size, "mm"));
  }
}

void edit_name(Draft& draft, const std::string& old_name) {
  const Datasheet& sheet = draft.sheet;
  // `import` makes up such a name for an EDID that has none.
  if (sheet.name == printable(old_name) || (old_name.empty() && sheet.name.starts_with("Imported "))) return;
  // Every panel file has a name, even one that was made from a modeline. That must not rename the display.
  const EdidIdentity& id = sheet.edid;
  if (!id.manufacturer_id && !id.product_code && !id.serial_number && !id.week && !id.year) {
    draft.findings.note(
        "edid-value-kept", sheet.place(sheet.name_at),
        fmt::format("the EDID keeps its name {}, as the panel file has no 'edid' section", quote(old_name)));
    return;
  }
  const auto at = place_for_name(draft.bytes);
  if (!at) {
    draft.findings.warning("edid-value-kept", sheet.place(sheet.name_at),
                           "the name is not written, as the EDID has no name descriptor and no free one");
    return;
  }
  const std::string name = edid_name(sheet, draft.findings);
  if (name == old_name) return;
  const std::uint8_t tag = draft.bytes[*at + kDescriptorTag] == kTextTag ? kTextTag : kNameTag;
  // A long name may have gone on in a second descriptor.
  for (const std::size_t each : descriptors_tagged(draft.bytes, kNameTag)) {
    std::ranges::copy(display_descriptor(kDummyTag, {}), &draft.bytes[each]);
  }
  std::ranges::copy(display_descriptor(tag, name), &draft.bytes[*at]);
  draft.record("name", quote(old_name), quote(name));
}

}  // namespace dtdgen
