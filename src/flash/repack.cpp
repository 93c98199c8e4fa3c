#include "flash/repack.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "flash/read_back.hpp"
#include "support/finding.hpp"

namespace dtdgen::flash {
namespace {

[[noreturn]] void refuse_no_room(const std::string& file, const Module& module, const std::string& cause,
                                 std::size_t missing = 0) {
  const std::string message = fmt::format("{} does not fit its place once it is patched: {}", title_of(module), cause);
  throw NoRoom(Finding{"repack-no-room", Severity::error, {file}, message, std::string(kWayOut)}, missing);
}

std::size_t room_of(const Module& module) {
  return module.stored.size() - std::min(module.spare, module.stored.size());
}

class Repacker {
 public:
  Repacker(const std::string& file, std::span<const Change> changes, const Progress& progress)
      : file_(file), changes_(changes), changed_(changed_modules(changes)), progress_(progress) {}

  Bytes new_content(const Module& module) {
    Bytes content = changed_content(module, changes_);
    for (const Module* child : module.children) {
      if (changed_.contains(child)) write_child(*child, content);
    }
    if (module.keeps_byte_sum && byte_sum(content) != byte_sum(module.content)) {
      refuse_to_write(file_, "the ROM between the modules",
                      {Obstacle::Kind::damaged,
                       "its checksum is wrong as it came, and correcting it would break the checksums of the image"},
                      std::string(kWayOut));
    }
    return content;
  }

  std::vector<CompressedModule> compressed;
  std::vector<ResizedModule> resized;

 private:
  void write_child(const Module& module, Bytes& parent) {
    const Bytes content = new_content(module);
    const Bytes stream = module.is_compressed() ? new_stream(module, content) : Bytes();
    const ByteView stored = module.is_compressed() ? stream : content;
    // A section that has grown has pushed on those after it.
    std::size_t at = module.offset() + parent.size() - module.parent->content.size();
    const std::size_t header_size = offset_in(module.whole, module.stored);
    if (stored.size() == module.stored.size() && content.size() == module.content.size()) {
      std::ranges::copy(stored, WritableBytes(parent).subspan(at + header_size).begin());
    } else {
      at = resize(module, parent, at, {stored, content.size()});
    }
    const std::size_t size = module.whole.size() - module.stored.size() + stored.size();
    if (module.seal) module.seal(module, WritableBytes(parent).subspan(at, size), content);
  }

  // Padded to the length of the old stream, if it fits there.
  Bytes new_stream(const Module& module, ByteView content) {
    if (content.size() != module.content.size() && !module.resize) refuse_longer_content(module, content.size());
    CompressRequest request{room_of(module), module.stored, module.may_tune, module.content};
    if (progress_) request.progress = [&](double share) { progress_(module, share); };
    Bytes stream = compress(module.codec, content, request);
    compressed.push_back({&module, stream.size(), request.room});
    if (stream.size() <= request.room) {
      stream.resize(module.stored.size());
    } else if (!module.resize) {
      refuse_no_room(file_, module, shortfall(module, stream.size()), stream.size() - request.room);
    }
    return stream;
  }

  std::size_t resize(const Module& module, Bytes& parent, std::size_t at, const NewData& data) {
    if (!module.resize) refuse_longer_content(module, data.content_size);
    const Placement placement = module.resize(module, parent, at, data);
    if (!placement.offset) {
      const std::size_t growth = data.stored.size() - std::min(room_of(module), data.stored.size());
      refuse_no_room(file_, module, fmt::format("{}; {}", shortfall(module, data.stored.size()), placement.refusal),
                     std::min(growth, placement.missing.value_or(growth)));
    }
    const std::size_t size = module.whole.size() - module.stored.size() + data.stored.size();
    if (!module.name.empty() && size != module.whole.size()) {
      const bool has_moved = *placement.offset != at;
      resized.push_back(
          {&module, size, has_moved, place_of(*module.parent, module.parent->content.subspan(*placement.offset))});
      for (CompressedModule& each : compressed) {
        if (&named_around(*each.module) == &module) each.has_moved = has_moved;
      }
    }
    return *placement.offset;
  }

  static std::string shortfall(const Module& module, std::size_t size) {
    return fmt::format("it {} {} bytes, and has room for {}", module.is_compressed() ? "compresses to" : "needs", size,
                       room_of(module));
  }

  [[noreturn]] void refuse_longer_content(const Module& module, std::size_t size) const {
    refuse_no_room(file_, module,
                   fmt::format("it grows from {} to {} bytes, and dtdgen resizes only CBFS and UEFI files",
                               module.content.size(), size));
  }

  const std::string& file_;
  std::span<const Change> changes_;
  std::set<const Module*> changed_;
  const Progress& progress_;
};

std::string meaning_at(const Module& image, std::size_t offset) {
  const Module& module = module_at(image, offset);
  if (module.is_free) return "free space";
  return module.is_whole && !module.children.empty() && !module.is_compressed() ? "between the modules"
                                                                                : title_of(module);
}

std::vector<ChangedRange> changed_ranges(ByteView before, const Module& after) {
  constexpr std::size_t kLongestGap = 64;
  std::vector<ChangedRange> ranges;
  for (std::size_t at = 0; at < before.size(); ++at) {
    if (before[at] == after.content[at]) continue;
    if (ranges.empty() || at > ranges.back().offset + ranges.back().size + kLongestGap)
      ranges.push_back({at, 0, meaning_at(after, at)});
    ranges.back().size = at + 1 - ranges.back().offset;
  }
  return ranges;
}

void require_writable(const std::string& file, const Change& change) {
  if (const auto obstacle = obstacle_to(*change.holder, change.old_bytes))
    refuse_to_write(file, title_of(*change.holder), *obstacle, std::string(kWayOut));
  if (change.new_bytes.size() > change.old_bytes.size() && !is_alone(change)) {
    refuse_no_room(file, *change.holder,
                   fmt::format("the table in it grows from {} to {} bytes, and other data lies beside it",
                               change.old_bytes.size(), change.new_bytes.size()));
  }
}

}  // namespace

void refuse_to_write(const std::string& file, const std::string& what, const Obstacle& obstacle, std::string help) {
  const std::string message = fmt::format("{} cannot be written back: {}", what, obstacle.cause);
  if (obstacle.kind == Obstacle::Kind::guarded) refuse("repack-guarded", {file}, message, std::move(help));
  if (obstacle.kind == Obstacle::Kind::damaged) refuse("repack-damaged", {file}, message, std::move(help));
  refuse("repack-unsupported", {file}, message, std::move(help));
}

Repack repack(const Tree& tree, std::span<const Change> changes, const Progress& progress) {
  for (const Change& change : changes) require_writable(tree.file, change);
  Repacker repacker(tree.file, changes, progress);
  Bytes image = repacker.new_content(tree.root());
  const Tree result = read_tree(image, tree.file);
  check_read_back(tree, changes, result);
  std::vector<ChangedRange> ranges = changed_ranges(tree.root().content, result.root());
  return {std::move(image), std::move(repacker.compressed), std::move(repacker.resized), std::move(ranges)};
}

}  // namespace dtdgen::flash
