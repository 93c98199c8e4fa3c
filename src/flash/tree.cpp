#include "flash/tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "flash/families/family.hpp"
#include "flash/guards.hpp"
#include "flash/wrappers.hpp"
#include "support/finding.hpp"

namespace dtdgen::flash {
namespace {

constexpr std::array kFamilies = {read_cbfs, read_uefi, read_award, read_ami, read_phoenix};

std::size_t covered_by(const Family& family) {
  std::size_t size = 0;
  for (const Module& module : family.modules) size += module.whole.size();
  return size;
}

void sort_by_offset(std::vector<Module>& modules) {
  std::ranges::stable_sort(modules, {}, [](const Module& module) { return module.whole.data(); });
}

// Modules of another family are read where the image's own leave room for them, but never written.
void add_strangers(std::vector<Module>& modules, Family& other) {
  sort_by_offset(modules);
  const auto own = static_cast<std::ptrdiff_t>(modules.size());
  for (Module& module : other.modules) {
    const auto next = std::partition_point(modules.begin(), modules.begin() + own, [&](const Module& each) {
      return each.whole.data() + each.whole.size() <= module.whole.data();
    });
    if (next != modules.begin() + own && next->whole.data() < module.whole.data() + module.whole.size()) continue;
    module.is_whole = true;
    module.forbid(Obstacle::Kind::unsupported, fmt::format("it is of another family ({}) than the image", other.name));
    modules.push_back(std::move(module));
  }
}

// One family's modules turn up inside another's, so the image is of the family that covers most of it.
std::vector<Module> open_firmware(Module& firmware, std::string& name) {
  std::vector<Family> families;
  for (const auto read : kFamilies) {
    if (auto family = read(firmware)) families.push_back(std::move(*family));
  }
  firmware.is_whole = true;
  if (auto guard = find_guard(firmware)) firmware.obstacle = std::move(guard);
  if (families.empty()) {
    firmware.forbid(Obstacle::Kind::unsupported,
                    "the image is of no family that dtdgen knows, so its checksums are unknown");
    return {};
  }
  std::ranges::stable_sort(families, std::greater(), covered_by);
  Family& family = families.front();
  name = family.name;
  if (family.obstacle) firmware.forbid(family.obstacle->kind, family.obstacle->cause);
  firmware.loose_end = family.loose_end;
  firmware.keeps_byte_sum = family.keeps_byte_sum;
  for (Family& other : std::span(families).subspan(1)) add_strangers(family.modules, other);
  return std::move(family.modules);
}

class TreeReader {
 public:
  TreeReader(Tree& tree, std::size_t most_decompressed) : tree_(tree), most_decompressed_(most_decompressed) {}

  // The sizes of all known modules are counted before the next one is decompressed, so an image that is too large is
  // mostly refused before it takes the memory.
  void read() {
    waiting_.push_back(&tree_.modules.front());
    while (!waiting_.empty()) {
      Module& module = *waiting_.front();
      waiting_.pop_front();
      if (module.unread.empty() && !module.is_free) fill(module);
      if (module.unread.empty() && module.open) adopt(module, module.open(module));
      if (module.fault) blame_whole(module);
    }
  }

 private:
  static void fill(Module& module) {
    module.content = module.stored;
    if (!module.is_compressed()) return;
    // A stream in several pieces comes joined in the buffer.
    const ByteView stream = module.buffer.empty() ? module.stored : module.buffer;
    std::optional<Bytes> content = module.is_size_a_limit
                                       ? decompress_at_most(module.codec, stream, module.original_size)
                                       : decompress(module.codec, stream, module.original_size);
    if (!content && module.other_codec != Codec::none) {
      content = decompress(module.other_codec, stream, module.original_size);
      if (content) module.codec = module.other_codec;
    }
    if (!content) module.give_up(fmt::format("its {} stream is damaged", name_of(module.codec)));
    module.buffer = std::move(content).value_or(Bytes());
    module.content = module.buffer;
  }

  static void blame_whole(Module& module) {
    Module* whole = &module;
    while (whole->parent != nullptr && !whole->is_whole) whole = whole->parent;
    Obstacle fault = module.fault.value();
    if (whole->obstacle && (fault.kind != Obstacle::Kind::guarded || whole->obstacle->kind == fault.kind)) return;
    fault.cause = fmt::format("{}: {}", title_of(module), fault.cause);
    whole->obstacle = std::move(fault);
  }

  void adopt(Module& parent, std::vector<Module> children) {
    if (children.empty()) return;
    std::size_t depth = 0;
    for (const Module* above = &parent; above != nullptr; above = above->parent) ++depth;
    if (depth > kMostNesting) too_complex(fmt::format("its modules are nested more than {} deep", kMostNesting));
    if (tree_.modules.size() + children.size() > kMostModules)
      too_complex(fmt::format("it holds more than {} modules", kMostModules));
    sort_by_offset(children);
    std::size_t end = 0;
    for (Module& each : children) {
      each.parent = &parent;
      if (each.offset() < end) {
        parent.spoil(Obstacle::Kind::damaged, fmt::format("{} overlaps the module before it", title_of(each)));
        continue;
      }
      end = each.offset() + each.whole.size();
      Module& child = tree_.modules.emplace_back(std::move(each));
      parent.children.push_back(&child);
      if (!child.is_compressed() || !child.unread.empty()) {
        waiting_.push_front(&child);
        continue;
      }
      if (child.original_size > most_decompressed_ - decompressed_) {
        too_complex(fmt::format("with the {} bytes that {} claims, it decompresses to more than {} MiB",
                                child.original_size, title_of(child), most_decompressed_ / kMiB));
      }
      decompressed_ += child.original_size;
      waiting_.push_back(&child);
    }
  }

  [[noreturn]] void too_complex(const std::string& cause) const {
    refuse("image-too-complex", {tree_.file}, "the image is past a limit: " + cause,
           "it may be damaged; else take the video BIOS out with the vendor's tool, and work on that");
  }

  Tree& tree_;
  std::size_t most_decompressed_;
  std::size_t decompressed_ = 0;
  std::deque<Module*> waiting_;
};

std::vector<Module> open_wrapped(Module& outer, Tree& tree) {
  std::optional<Module> inner = unwrap(outer, tree);
  if (!inner) return open_firmware(outer, tree.family);
  inner->open = outer.open;
  std::vector<Module> children;
  children.push_back(std::move(*inner));
  return children;
}

}  // namespace

Tree read_tree(ByteView bytes, const std::string& file, std::size_t most_decompressed) {
  Tree tree;
  tree.file = file;
  tree.modules.push_back(
      {.whole = bytes, .stored = bytes, .open = [&](Module& self) { return open_wrapped(self, tree); }});
  TreeReader(tree, most_decompressed).read();
  return tree;
}

void warn_of_short_dump(const Tree& tree, Findings& findings) {
  if (!tree.short_dump) return;
  const ShortDump& dump = *tree.short_dump;
  findings.warning(
      "dump-too-short", {tree.file},
      fmt::format("the dump has {} bytes, but its flash descriptor describes {}; {}", dump.size, dump.stated_size,
                  dump.lacks_bios ? "the BIOS region, which holds the video BIOS, is missing or cut short"
                                  : "the BIOS region is complete"),
      "read the chip again; if the board has two flash chips, read both and join the files in their order");
}

void for_each_run(const Module& module, const std::function<void(const Module& holder, ByteView run)>& visit) {
  std::size_t at = 0;
  for (const Module* child : module.children) {
    if (child->offset() > at) visit(module, module.content.subspan(at, child->offset() - at));
    for_each_run(*child, visit);
    at = child->offset() + child->whole.size();
  }
  if (at < module.content.size()) visit(module, module.content.subspan(at));
}

const Module& module_at(const Module& module, std::size_t offset) {
  const std::uint8_t* byte = module.content.data() + offset;
  for (const Module* child : module.children) {
    if (byte < child->whole.data() || byte >= child->whole.data() + child->whole.size()) continue;
    return child->is_compressed() || child->children.empty() || byte < child->content.data()
               ? *child
               : module_at(*child, static_cast<std::size_t>(byte - child->content.data()));
  }
  return module;
}

const Module* compressed_around(const Module& module) {
  const Module* around = &module;
  while (around != nullptr && !around->is_compressed()) around = around->parent;
  return around;
}

std::optional<Obstacle> obstacle_to(const Module& holder, ByteView bytes) {
  constexpr std::size_t kLargestRepacked = 32U << 20U;  // compressing takes about a second a MiB
  std::optional<Obstacle> found;
  if (offset_in(holder.content, bytes) + bytes.size() > holder.loose_end)
    found = {Obstacle::Kind::unsupported, fmt::format("it lies in {}, but in no module of that", title_of(holder))};
  for (const Module* around = &holder; around != nullptr; around = around->parent) {
    if (!found && around->is_compressed() && around->content.size() > kLargestRepacked) {
      found = {Obstacle::Kind::unsupported, fmt::format("{} holds more than the {} MiB that dtdgen compresses again",
                                                        title_of(*around), kLargestRepacked >> 20U)};
    }
    if (!around->obstacle) continue;
    if (!found || around->obstacle->kind <= found->kind) found = around->obstacle;
  }
  return found;
}

}  // namespace dtdgen::flash
