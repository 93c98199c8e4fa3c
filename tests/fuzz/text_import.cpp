// Every text format of `import`, hex dumps included.
#include "import_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  dtdgen::check_import({data, size});
  return 0;
}
