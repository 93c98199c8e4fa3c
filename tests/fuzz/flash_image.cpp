// A flash image: read, and repacked with every "CHANGE ME" in small letters. A repack may be refused, but must not fail
// its own unpacking.
#include <cstdlib>

#include "flash/repack.hpp"
#include "support/finding.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dtdgen;
  using namespace dtdgen::flash;
  try {
    const Tree tree = read_tree({data, size}, "fuzz", kMiB / 16);
    std::vector<Change> changes;
    for_each_run(tree.root(), [&](const Module& holder, ByteView run) {
      if (title_of(holder).empty() || place_of(holder, run).empty()) std::abort();
      const std::optional<std::size_t> at = find(run, "CHANGE ME");
      if (at && !obstacle_to(holder, run.subspan(*at, 9)))
        changes.push_back({&holder, run.subspan(*at, 9), as_bytes("change me")});
    });
    if (!changes.empty() && repack(tree, changes).image.size() != size) std::abort();
  } catch (const Failure& failure) {
    if (failure.finding.code == "read-back-mismatch") std::abort();
  }
  return 0;
}
