#include "flash/repack.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "support/finding.hpp"

namespace dtdgen::flash {
namespace {

class Repacker {
 public:
  Repacker(const Tree& tree, std::span<const Change> changes, const Progress& progress)
      : tree_(tree), changes_(changes), progress_(progress) {
    for (const Change& change : changes) {
      if (change.old_bytes.size() != change.new_bytes.size()) throw std::logic_error("a change alters a length");
      if (const auto obstacle = obstacle_to(*change.holder, change.old_bytes))
        refuse_to_write(tree.file, title_of(*change.holder), *obstacle, std::string(kWayOut));
      if (std::ranges::equal(change.old_bytes, change.new_bytes)) continue;
      for (const Module* module = change.holder; module != nullptr; module = module->parent) changed_.insert(module);
    }
  }

  // `content` is a copy of the module's.
  void write_content(const Module& module, WritableBytes content) {
    apply_changes(module, content);
    for (const Module* child : module.children) {
      if (changed_.contains(child)) write_child(*child, content);
    }
    if (module.keeps_byte_sum && byte_sum(content) != byte_sum(module.content)) {
      refuse_to_write(tree_.file, "what lies between the modules",
                      {Obstacle::Kind::damaged, "its checksum is wrong as it came, and the image's sums count it so"},
                      std::string(kWayOut));
    }
  }

  // `after` is the same module of the new image.
  void compare(const Module& before, const Module& after) const {
    if (before.codec != after.codec || before.content.size() != after.content.size() || !after.unread.empty() ||
        before.obstacle.has_value() != after.obstacle.has_value())
      mismatch(after, after.obstacle ? after.obstacle->cause : "it is not read as it was");
    Bytes wanted(before.content.begin(), before.content.end());
    apply_changes(before, wanted);
    const auto accept = [&](const Module& child) { std::ranges::copy(child.whole, &wanted[child.offset()]); };
    const auto accept_old = [&](const Module& child) {
      std::ranges::copy(slice(after.content, child.offset(), child.whole.size()), &wanted[child.offset()]);
    };
    const std::vector<const Module*> olds = files_of(before);
    const std::vector<const Module*> news = files_of(after);
    if (olds.size() != news.size()) mismatch(after, "it has another number of modules");
    bool has_moved = false;
    for (std::size_t i = 0; i < olds.size(); ++i) {
      const Module& old = *olds[i];
      const bool is_in_place = old.offset() == news[i]->offset() && old.whole.size() == news[i]->whole.size();
      if (old.name != news[i]->name || (!is_in_place && !(old.relocate && changed_.contains(&old))))
        mismatch(*news[i], "it has moved");
      if (!changed_.contains(&old)) continue;
      compare(old, *news[i]);
      accept_old(old);
      accept(*news[i]);
      has_moved = has_moved || old.offset() != news[i]->offset();
    }
    for (const Module* child : before.children) {
      if (has_moved && child->is_free) accept_old(*child);
    }
    if (!std::ranges::equal(wanted, after.content)) mismatch(after, "it holds other bytes than were planned");
  }

  std::vector<PackedModule> packed;

 private:
  void apply_changes(const Module& module, WritableBytes content) const {
    for (const Change& change : changes_) {
      if (change.holder != &module) continue;
      std::ranges::copy(change.new_bytes, content.subspan(offset_in(module.content, change.old_bytes)).begin());
    }
  }

  void write_child(const Module& module, WritableBytes parent) {
    const WritableBytes whole = parent.subspan(module.offset(), module.whole.size());
    const WritableBytes stored = whole.subspan(offset_in(module.whole, module.stored), module.stored.size());
    Bytes buffer = module.buffer;
    const WritableBytes content = module.is_packed() ? buffer : stored;
    write_content(module, content);
    if (module.is_packed()) {
      PackRequest request{stored.size() - std::min(module.spare, stored.size()), module.stored, module.may_tune,
                          module.content};
      if (progress_) request.progress = [&](double share) { progress_(module, share); };
      const Bytes stream = pack(module.codec, content, request);
      packed.push_back({&module, stream.size(), request.room});
      if (stream.size() > request.room) return relocate(module, parent, stream);
      std::fill(std::ranges::copy(stream, stored.begin()).out, stored.end(), 0);
    }
    if (module.seal) module.seal(module, whole, content);
  }

  void relocate(const Module& module, WritableBytes parent, ByteView stream) {
    const std::optional<std::size_t> place = module.relocate ? module.relocate(module, parent, stream) : std::nullopt;
    if (!place) {
      refuse("repack-no-room", {tree_.file},
             fmt::format("{} does not fit its place once it is patched: it packs to {} bytes, and has room for {}{}",
                         title_of(module), stream.size(), packed.back().room,
                         module.relocate ? "; it is pinned there, or no free space can take it" : ""),
             std::string(kWayOut));
    }
    packed.back().has_moved = *place != module.offset();
  }

  // In an order that a move does not change.
  static std::vector<const Module*> files_of(const Module& module) {
    std::vector<const Module*> files = module.children;
    std::erase_if(files, [](const Module* each) { return each->is_free; });
    std::ranges::stable_sort(files, {}, &Module::name);
    return files;
  }

  [[noreturn]] void mismatch(const Module& module, const std::string& difference) const {
    refuse("read-back-mismatch", {tree_.file},
           fmt::format("the repacked image does not unpack as planned, in {}: {}", title_of(module), difference),
           "nothing was written; this is a fault in dtdgen, please report it");
  }

  const Tree& tree_;
  std::span<const Change> changes_;
  const Progress& progress_;
  std::set<const Module*> changed_;  // and all around them
};

std::vector<ChangedRange> changed_ranges(ByteView before, const Module& after) {
  constexpr std::size_t kLongestGap = 64;
  std::vector<ChangedRange> ranges;
  for (std::size_t at = 0; at < before.size(); ++at) {
    if (before[at] == after.content[at]) continue;
    if (ranges.empty() || at > ranges.back().offset + ranges.back().size + kLongestGap) {
      const Module& module = module_at(after, at);
      const bool is_loose = !module.children.empty() && module.is_whole;
      ranges.push_back({at, 0, module.is_free ? "free space" : is_loose ? "between the modules" : title_of(module)});
    }
    ranges.back().size = at + 1 - ranges.back().offset;
  }
  return ranges;
}

}  // namespace

void refuse_to_write(const std::string& file, const std::string& what, const Obstacle& obstacle, std::string help) {
  const std::string message = fmt::format("{} cannot be written back: {}", what, obstacle.cause);
  if (obstacle.kind == Obstacle::Kind::guarded) refuse("repack-guarded", {file}, message, std::move(help));
  if (obstacle.kind == Obstacle::Kind::damaged) refuse("repack-damaged", {file}, message, std::move(help));
  refuse("repack-unsupported", {file}, message, std::move(help));
}

Repack repack(const Tree& tree, std::span<const Change> changes, const Progress& progress) {
  const Module& root = tree.root();
  Repacker repacker(tree, changes, progress);
  Bytes image(root.content.begin(), root.content.end());
  repacker.write_content(root, image);
  const Tree result = read_tree(image, tree.file);
  repacker.compare(root, result.root());
  std::vector<ChangedRange> ranges = changed_ranges(root.content, result.root());
  return {std::move(image), std::move(repacker.packed), std::move(ranges)};
}

}  // namespace dtdgen::flash
