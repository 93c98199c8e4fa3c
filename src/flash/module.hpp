// A flash image is a tree of modules. A family's reader describes each one, and the generic code does the rest:
// tree.hpp decompresses them, and repack.hpp writes them back.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "flash/codecs/codec.hpp"
#include "support/bytes.hpp"

namespace dtdgen::flash {

using WritableBytes = std::span<std::uint8_t>;

// In one image. A reader may stop once it has more, for the image is then refused.
constexpr std::size_t kMostModules = 65536;

// Why something must not be written. The kinds are in the order in which they are named.
struct Obstacle {
  enum class Kind {
    guarded,      // by a hash or a signature
    damaged,      // the input does not follow its format's rules
    unsupported,  // dtdgen does not know how
  };
  Kind kind;
  std::string cause;
};

// Where a module lies once it has another length, or why it cannot have that length.
struct Placement {
  std::optional<std::size_t> offset;  // in the parent's content
  std::string refusal = {};
  std::optional<std::size_t> missing = {};  // the bytes that the free space lacks, where that is the refusal
};

// What a module is to store, where that or its content has another length than before.
struct NewData {
  ByteView stored;
  std::size_t content_size = 0;
};

struct Module {
  static constexpr std::size_t kAll = std::numeric_limits<std::size_t>::max();

  std::string name = {};  // "CBFS file 'vbt.bin'"; empty for one that a user need not hear of, such as a section
  ByteView whole = {};    // with its header; a view of the parent's content
  ByteView stored = {};   // the part of that which is its content, or its compressed stream and any padding
  Codec codec = Codec::none;
  std::size_t original_size = 0;    // as its header states it, if it is compressed
  bool is_size_a_limit = false;     // the header states only a limit
  std::size_t spare = 0;            // bytes at the end of `stored` that a new stream leaves free
  Codec other_codec = Codec::none;  // to try next, where the header does not tell two apart
  bool may_tune = false;            // see CompressRequest

  // Looks at the content, once that is decompressed, and returns the modules in it.
  std::function<std::vector<Module>(Module& self)> open = {};
  // Corrects the module's own checksums in a copy of `whole` in which the new `content` is stored already.
  std::function<void(const Module& self, WritableBytes whole, ByteView content)> seal = {};
  // Writes the module with its new lengths into a copy of the parent's content, where it now lies `at`. A module
  // without this function keeps its lengths.
  std::function<Placement(const Module& self, Bytes& parent, std::size_t at, const NewData& data)> resize = {};
  bool may_shrink = false;  // otherwise shorter content is padded to the old length
  bool is_pinned = false;   // it has to stay at its address

  std::optional<Obstacle> obstacle = {};  // to writing anything inside it
  std::optional<Obstacle> fault = {};     // to writing anything inside the nearest module around it that is_whole
  bool is_whole = false;                  // a firmware in its own right: the image's, or one in a file of it
  std::size_t loose_end = kAll;           // content that lies in no child may be changed only before this offset
  bool keeps_byte_sum = false;            // the checksum of its content has to stay what it was
  bool is_free = false;                   // free space or a deleted file: what it holds does not count
  std::string unread = {};                // why its content is not known, if so

  // Set by tree.hpp.
  Module* parent = nullptr;
  std::vector<const Module*> children = {};  // in the order of their offsets
  ByteView content = {};
  Bytes buffer = {};  // holds the content of a compressed module; a reader may put a stream's joined pieces here

  [[nodiscard]] bool is_compressed() const { return codec != Codec::none; }
  // Of `whole`, in the parent's content.
  [[nodiscard]] std::size_t offset() const;
  // A copy of `whole` with these bytes in place of `stored`.
  [[nodiscard]] Bytes whole_with(ByteView new_stored) const;

  // Each keeps the first that it is told.
  void forbid(Obstacle::Kind kind, std::string cause);
  void spoil(Obstacle::Kind kind, std::string cause);
  // For a module whose lengths cannot be true.
  void give_up(const std::string& cause);
};

// Where `inner` starts in `outer`, of which it is a part.
std::size_t offset_in(ByteView outer, ByteView inner);

// "the LZMA stream at 0x50069": where a compressed module's stream lies.
std::string stream_place(const Module& compressed);
// Where bytes of a module's content lie: "0x10000", or "+0x20 of the LH5 stream at 0x6b654".
std::string place_of(const Module& module, ByteView bytes);
// The nearest module that has a name, or else the file.
const Module& named_around(const Module& module);
// "CBFS file 'vbt.bin' at 0x1c5c0", of that module.
std::string title_of(const Module& module);

// Whether its parent has another module of this name. A firmware takes the first, so neither may move.
bool has_namesake(const Module& module);
// Whether a pinned module lies in this one, other than in compressed data.
bool holds_pinned_module(const Module& module);

// Where `signature` next occurs from `from` on.
std::optional<std::size_t> find(ByteView bytes, std::string_view signature, std::size_t from = 0);
bool is_filled_with(ByteView bytes, std::uint8_t value);
constexpr std::size_t align_up(std::size_t offset, std::size_t alignment) {
  return (offset + alignment - 1) / alignment * alignment;
}
std::size_t read_u24(ByteView bytes, std::size_t offset);
std::uint64_t read_u64(ByteView bytes, std::size_t offset);
// The 16 bytes at `offset` as a GUID is written, in capitals.
std::string guid_at(ByteView bytes, std::size_t offset);

}  // namespace dtdgen::flash
