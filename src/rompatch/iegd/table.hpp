// Tables of IEGD records. Nothing points to them, so they are found by their structure.
#pragma once

#include <optional>
#include <vector>

#include "rompatch/iegd/record.hpp"

namespace dtdgen {

struct IegdTable {
  std::size_t offset = 0;
  const IegdLayout* layout = nullptr;
  std::vector<IegdRecord> records;
  std::size_t blank_records = 0;  // zeroed ones between the last record and the terminator
  bool is_terminated = false;     // by a width of 0xffff

  [[nodiscard]] std::size_t offset_of(std::size_t record) const { return offset + record * layout->size; }
  [[nodiscard]] bool has_native() const;
};

// The run of records from `offset` on; it may be empty.
IegdTable parse_iegd_table(ByteView file, std::size_t offset, const IegdLayout& layout);

// Whether a whole record at `offset` has zeros for its values.
bool is_blank_record(ByteView file, std::size_t offset, const IegdLayout& layout);

// The runs that hold a native record, and the terminated lists of standard modes; it stops after `most`. Where the
// bytes do not tell two layouts apart, there is one table for each, at the same offset.
std::vector<IegdTable> find_iegd_tables(ByteView file, std::size_t most);

}  // namespace dtdgen
