// What a target is asked for, and the plan that it gives to make_patch().
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "rompatch/edit.hpp"
#include "rompatch/options.hpp"
#include "timing/centre_pan.hpp"
#include "timing/field.hpp"
#include "timing/panel.hpp"

namespace dtdgen {

// One structure of the image, field by field.
struct FieldGroup {
  std::string title;
  std::vector<Comparison> rows;
  std::string summary = {};  // of a change; see NamedFields
};

struct NamedFields {
  std::string title;
  std::vector<NamedValue> fields;
  std::string summary = {};  // stands for the fields in a short report; without it, that lists those that change
};

// Bytes that must sum to 0.
struct SummedRange {
  std::string_view name;  // "VBT"
  std::size_t offset = 0;
  std::size_t size = 0;
};

struct Plan {
  std::vector<Edit> edits;  // with the table's own checksum, but not the ROM's
  std::size_t end = 0;      // of the structure that they lie in
  std::optional<int> slot;
  bool is_other_slot = false;            // than the one that the table calls active
  std::optional<CentrePan> hint;         // the one that goes in
  std::vector<NamedValue> terms;         // what a user must know of that hint, for the report
  std::optional<int> added_mode;         // the VESA number of the OEM mode, at 8 bits
  std::optional<VesaMode> centred_mode;  // that the resident code offers
  bool frees_last_byte = false;          // of the ROM, for its checksum, whatever lies before it
  std::optional<RealClock> clock;        // where the table itself tells what the ROM will program
  std::vector<SummedRange> sums;
  std::vector<NamedFields> intended;                       // made from the panel, not from the edits
  std::function<std::vector<NamedFields>(ByteView)> read;  // the same fields, parsed from a file
};

}  // namespace dtdgen
