#include "flash/read_back.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace dtdgen::flash {
namespace {

// In an order that a move does not change.
std::vector<const Module*> children_in_use(const Module& module) {
  std::vector<const Module*> children = module.children;
  std::erase_if(children, [](const Module* each) { return each->is_free; });
  std::ranges::stable_sort(children, {}, &Module::name);
  return children;
}

bool has_same_place(const Module& before, const Module& after) {
  return before.offset() == after.offset() && before.whole.size() == after.whole.size();
}

class ReadBack {
 public:
  ReadBack(const std::string& file, std::span<const Change> changes)
      : file_(file), changes_(changes), changed_(changed_modules(changes)) {}

  // `after` is the same module of the new image.
  void compare(const Module& before, const Module& after) const {
    if (before.codec != after.codec || !after.unread.empty() ||
        before.obstacle.has_value() != after.obstacle.has_value())
      mismatch(after, after.obstacle ? after.obstacle->cause : "it is not read as it was");
    // A list of sections or segments grows with its members, which then are not where they were.
    const bool has_grown = !before.children.empty() && before.resize && after.content.size() > before.content.size();
    const std::vector<const Module*> rewritten = compare_children(before, after, has_grown);
    if (has_grown) return;
    Bytes planned = changed_content(before, changes_);
    if (planned.size() != after.content.size()) mismatch(after, "it has another length than was planned");
    for (const Module* child : rewritten)
      std::ranges::copy(slice(after.content, child->offset(), child->whole.size()), &planned[child->offset()]);
    if (!std::ranges::equal(planned, after.content)) mismatch(after, "it holds other bytes than were planned");
  }

 private:
  // Returns the children, of both images, in whose places the two contents may differ.
  [[nodiscard]] std::vector<const Module*> compare_children(const Module& before, const Module& after,
                                                            bool may_shift) const {
    const std::vector<const Module*> olds = children_in_use(before);
    const std::vector<const Module*> news = children_in_use(after);
    if (olds.size() != news.size()) mismatch(after, "it has another number of modules");
    std::vector<const Module*> rewritten;
    bool is_any_resized = false;
    for (std::size_t i = 0; i < olds.size(); ++i) {
      const Module& old = *olds[i];
      const bool is_changed = changed_.contains(&old);
      const bool is_in_place = has_same_place(old, *news[i]);
      if (old.name != news[i]->name || !(is_in_place || may_shift || (is_changed && old.resize)))
        mismatch(*news[i], "it has moved");
      if (!is_changed) {
        if (!std::ranges::equal(old.whole, news[i]->whole)) mismatch(*news[i], "it was not to change");
        continue;
      }
      compare(old, *news[i]);
      rewritten.insert(rewritten.end(), {&old, news[i]});
      is_any_resized = is_any_resized || !is_in_place;
    }
    if (is_any_resized) {
      for (const Module* parent : {&before, &after})
        std::ranges::copy_if(parent->children, std::back_inserter(rewritten), &Module::is_free);
    }
    return rewritten;
  }

  [[noreturn]] void mismatch(const Module& module, const std::string& difference) const {
    refuse("read-back-mismatch", {file_},
           fmt::format("the repacked image does not read back as planned, in {}: {}", title_of(module), difference),
           "nothing was written; this is a fault in dtdgen, please report it");
  }

  const std::string& file_;
  std::span<const Change> changes_;
  std::set<const Module*> changed_;
};

}  // namespace

void check_read_back(const Tree& before, std::span<const Change> changes, const Tree& after) {
  ReadBack(before.file, changes).compare(before.root(), after.root());
}

}  // namespace dtdgen::flash
