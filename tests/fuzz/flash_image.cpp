// A flash image: read, and repacked with every "CHANGE ME" in small letters, and other lengths for "GROW ME" and
// "SHRINK ME". A repack may be refused, but must not fail its own unpacking.
#include <array>
#include <cstdlib>

#include "flash/repack.hpp"
#include "support/finding.hpp"

namespace {

constexpr auto kReplacements = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"CHANGE ME", "change me"},
    {"GROW ME", "grown by more than the padding of a section, or of a file in a volume or in a CBFS"},
    {"SHRINK ME", "shrunk"},
});

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dtdgen;
  using namespace dtdgen::flash;
  try {
    const Tree tree = read_tree({data, size}, "fuzz", kMiB / 16);
    std::vector<Change> changes;
    for_each_run(tree.root(), [&](const Module& holder, ByteView run) {
      if (title_of(holder).empty() || place_of(holder, run).empty()) std::abort();
      for (const auto& [old_text, new_text] : kReplacements) {
        const std::optional<std::size_t> at = find(run, old_text);
        if (!at || obstacle_to(holder, run.subspan(*at, old_text.size()))) continue;
        changes.push_back({&holder, run.subspan(*at, old_text.size()), as_bytes(new_text)});
        break;
      }
    });
    if (!changes.empty() && repack(tree, changes).image.size() != size) std::abort();
  } catch (const Failure& failure) {
    if (failure.finding.code == "read-back-mismatch") std::abort();
  }
  return 0;
}
