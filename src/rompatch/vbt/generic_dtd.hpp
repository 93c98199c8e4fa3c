// One entry of the VBT's block 58, which holds a timing in whole 16-bit fields (Linux: struct generic_dtd_entry).
#pragma once

#include <vector>

#include "support/bytes.hpp"
#include "timing/field.hpp"
#include "timing/timing.hpp"

namespace dtdgen {

constexpr std::size_t kGenericDtdSize = 28;

struct GenericDtd {
  Timing timing;
  SizeMm size;
};

std::vector<Misfit> generic_dtd_misfits(const Timing& timing);
GenericDtd decode_generic_dtd(ByteView entry);
// `entry` with the new values in it. Its reserved bits and bytes stay.
Bytes encode_generic_dtd(const GenericDtd& dtd, ByteView entry);

}  // namespace dtdgen
