// A binary EDID. The header is put in front of an input that lacks it, so that every input reaches the decoder.
#include "edid/edid.hpp"

#include "edid/edid_layout.hpp"
#include "import_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dtdgen;
  const ByteView input(data, size);
  const std::string edid = std::string(is_edid(input) ? "" : edid_layout::kHeader).append(as_text(input));
  check_import(as_bytes(edid));
  return 0;
}
