// IegdTarget::plan(): the native record, and the hint in the record after it.
#include <fmt/core.h>

#include "rompatch/comparison.hpp"
#include "rompatch/iegd/target.hpp"
#include "timing/rules.hpp"

namespace dtdgen {
namespace {

// Whether the second record belongs to the first: it is its hint, or a copy that keeps the place for one.
bool has_companion(const IegdTable& table) {
  if (table.records.size() < 2 || !table.records[1].is_native()) return false;
  return table.records[1].is_hint() || table.records[1].registers == table.records[0].registers;
}

void warn_of_replaced_modes(const Image& image, const IegdTable& table, std::size_t count, Findings& findings) {
  for (std::size_t i = 0; i < std::min(count, table.records.size()); ++i) {
    const IegdRecord& record = table.records[i];
    if (i == 0 ? record.is_native() : has_companion(table)) continue;
    findings.warning(
        "record-replaced", {image.file},
        fmt::format("the record at {:#x} holds {} {}x{}, which is lost", table.offset_of(i),
                    record.is_native() ? "another panel's timing," : "the mode", record.width, record.height));
  }
}

bool fits_records(const Panel& panel, const std::optional<CentrePan>& hint, Findings& findings) {
  std::vector<Misfit> misfits = iegd_misfits(panel.native);
  if (misfits.empty() && hint) misfits = iegd_misfits(with_clock(panel.native, hint->pixel_clock_khz));
  report_misfits("record-field-range", Severity::error, misfits, panel.sheet, "", findings);
  return misfits.empty();
}

void require_second_record(const Image& image, const IegdTable& table) {
  if (table.records.size() + table.blank_records >= 2) return;
  refuse(
      "no-room", {image.file},
      fmt::format("the table has room for one record at {:#x}, but the native timing and the centre-pan hint need two",
                  table.offset),
      "build the VBIOS with two DTDs, or leave the hint out with --native-only");
}

struct WantedRecord {
  std::string meaning;
  IegdRecord record;
};

std::vector<WantedRecord> wanted_records(const IegdTable& table, const Timing& native,
                                         const std::optional<CentrePan>& hint) {
  std::vector<WantedRecord> wanted = {{"native record", native_record(native)}};
  if (hint) {
    wanted.push_back({"hint record", hint_record(native, *hint)});
  } else if (has_companion(table)) {
    // The old panel's hint must not stay.
    wanted.push_back({"second record (no hint, so the native timing again)", native_record(native)});
  }
  return wanted;
}

NamedFields describe_record(std::string title, const IegdRecord& record) {
  return {std::move(title), fields_of(record),
          fmt::format("{}x{}, {}", record.width, record.height, mhz_text(record.pixel_clock_khz))};
}

}  // namespace

std::optional<Plan> IegdTarget::plan(const Panel& panel, const PatchOptions& options, Findings& findings) const {
  if (options.slot || options.panel_on) {
    refuse("option-not-applicable", {image.file},
           fmt::format("{} is for a VBT, but this image has an IEGD table", options.slot ? "--slot" : "--panel-on"),
           "leave it out; --at chooses among records");
  }
  const IegdLayout& layout = *table.layout;
  Plan plan{.hint = options.native_only ? std::nullopt : panel.centre_pan};

  if (!fits_records(panel, plan.hint, findings)) return std::nullopt;
  if (plan.hint) require_second_record(image, table);
  const std::vector<WantedRecord> wanted = wanted_records(table, panel.native, plan.hint);
  warn_of_replaced_modes(image, table, wanted.size(), findings);
  if (plan.hint) warn_of_de_only_hint(panel, findings);
  warn_of_unplaced_settings(image, panel, "an IEGD table holds timings alone", findings);
  if (!layout.is_measured) {
    findings.note("layout-inferred", {image.file},
                  fmt::format("the layout {} is inferred from EMGD's source; no vendor's VBIOS with it has been seen",
                              layout.name));
  }

  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const auto& [meaning, record] = wanted[i];
    const std::size_t at = table.offset_of(i);
    const Bytes bytes = encode_iegd_record(record, slice(image.bytes, at, layout.size), layout);
    add_edit(plan.edits, image.bytes, at, ByteView(bytes).first(layout.flags_at + 8), meaning);
    plan.intended.push_back(describe_record(fmt::format("IEGD {} at {:#x}", meaning, at), record));
  }
  plan.end = table.offset_of(wanted.size());
  plan.read = [this, count = wanted.size()](ByteView file) {
    std::vector<NamedFields> groups(count);
    for (std::size_t i = 0; i < count; ++i) {
      if (const auto record = parse_iegd_record(file, table.offset_of(i), *table.layout))
        groups[i] = describe_record("", *record);
    }
    return groups;
  };
  return plan;
}

}  // namespace dtdgen
