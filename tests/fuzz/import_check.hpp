// What must hold for anything that `import` is given.
#pragma once

#include <cstdlib>

#include "formats/format.hpp"
#include "formats/import.hpp"
#include "panel/reader.hpp"
#include "panel/writer.hpp"
#include "support/decode.hpp"

namespace dtdgen {

// The panel file of a timing that was accepted opens without an error, and every format writes it or reports why not.
inline void check_imported(const Candidate& candidate) {
  Findings findings;
  const auto sheet = import_timing(candidate, findings);
  if (!sheet) return;
  const std::string text = write_datasheet(*sheet);
  const auto panel =
      work_out(read_datasheet(decode_text(as_bytes(text), "out", findings), "out", findings), {}, findings);
  if (!panel || findings.has_errors()) std::abort();
  for (const Format& format : formats()) {
    if (format.write != nullptr) format.write(*panel, findings);
  }
}

inline void check_import(ByteView bytes) {
  std::vector<Candidate> candidates;
  try {
    Findings findings;
    candidates = find_timings(bytes, "in", findings);
    choose_timing(candidates, {}, findings);
  } catch (const Failure&) {
    // A refusal is a right answer.
  }
  for (std::size_t i = 0; i < candidates.size() && i < 4; ++i) check_imported(candidates[i]);
}

}  // namespace dtdgen
