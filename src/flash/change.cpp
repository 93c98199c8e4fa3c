#include "flash/change.hpp"

#include <algorithm>

namespace dtdgen::flash {
namespace {

ByteView bytes_after(const Change& change) {
  const ByteView content = change.holder->content;
  return content.subspan(offset_in(content, change.old_bytes) + change.old_bytes.size());
}

bool starts_its_holder(const Change& change) {
  return change.old_bytes.data() == change.holder->content.data() && change.holder->children.empty();
}

bool is_padding(ByteView bytes) {
  return is_filled_with(bytes, 0) || is_filled_with(bytes, 0xff);
}

void apply(const Change& change, Bytes& content) {
  const std::size_t at = offset_in(change.holder->content, change.old_bytes);
  const ByteView after = bytes_after(change);
  const bool is_all_content = starts_its_holder(change) && after.empty();
  const std::uint8_t padding = !after.empty() && is_padding(after) ? after.front() : 0;
  std::ranges::fill(WritableBytes(content).subspan(at, change.old_bytes.size()), padding);
  const std::size_t end = at + change.new_bytes.size();
  if (end > content.size() || (is_all_content && change.holder->may_shrink)) content.resize(end);
  std::ranges::copy(change.new_bytes, WritableBytes(content).subspan(at).begin());
}

}  // namespace

bool is_alone(const Change& change) {
  return starts_its_holder(change) && is_padding(bytes_after(change));
}

std::set<const Module*> changed_modules(std::span<const Change> changes) {
  std::set<const Module*> changed;
  for (const Change& change : changes) {
    if (std::ranges::equal(change.old_bytes, change.new_bytes)) continue;
    for (const Module* module = change.holder; module != nullptr; module = module->parent) changed.insert(module);
  }
  return changed;
}

Bytes changed_content(const Module& module, std::span<const Change> changes) {
  Bytes content(module.content.begin(), module.content.end());
  for (const Change& change : changes) {
    if (change.holder == &module) apply(change, content);
  }
  return content;
}

}  // namespace dtdgen::flash
