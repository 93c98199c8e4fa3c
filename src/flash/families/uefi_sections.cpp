#include "flash/families/uefi_sections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "flash/checksums.hpp"
#include "flash/families/family.hpp"

namespace dtdgen::flash {
namespace {

enum SectionType : std::uint8_t {
  kCompressedSection = 0x01,
  kGuidSection = 0x02,
  kPe32Section = 0x10,
  kTeSection = 0x12,
  kLegacySection = 0x16,
  kVolumeSection = 0x17,
  kFreeformSection = 0x18,
  kRawSection = 0x19,
};

constexpr std::size_t kSectionAlignment = 4;
constexpr std::size_t kGuidSize = 16;
constexpr std::size_t kGuidHeaderSize = 20;  // GUID, u16 offset of the data, u16 attributes
constexpr std::string_view kCrcGuid = "FC1BCDB0-7D31-49AA-936A-A4600D9DD083";
constexpr std::string_view kSignedGuid = "0F9D89E8-9259-4F76-A5AF-0C89E34023DF";
constexpr std::string_view kRsaGuid = "A7717414-C616-4977-9420-844712A735BF";

struct GuidCodec {
  std::string_view guid;
  Codec codec;
};
constexpr auto kGuidCodecs = std::to_array<GuidCodec>({
    {"EE4E5898-3914-4259-9D6E-DC7BD79403CF", Codec::lzma},
    {"D42AE6BD-1352-4BFB-909A-CA72A6EAE889", Codec::lzma_x86},
    {"A31280AD-481E-41B6-95E8-127F4C984779", Codec::tiano},
});

// EFI and Tiano data starts with a u32 compressed and a u32 original length, and nothing says which of the two it is.
void set_section_codec(Module& section, Codec codec) {
  const ByteView data = section.stored;
  if (codec != Codec::tiano) {
    const std::optional<std::size_t> size = lzma_size(data);
    if (!size) return section.give_up("a section's LZMA header states no length");
    section.original_size = *size;
  } else {
    if (data.size() < 8 || !holds(data, 8, read_u32(data, 0)))
      return section.give_up("a compressed section claims more bytes than it has");
    section.stored = data.subspan(8, read_u32(data, 0));
    section.original_size = read_u32(data, 4);
    section.other_codec = Codec::efi;
  }
  section.codec = codec;
}

// After the header: u32 original length, u8 method.
void read_compressed_section(Module& section) {
  if (section.stored.size() < 5) return section.give_up("a compressed section is shorter than its header");
  const std::size_t size = read_u32(section.stored, 0);
  const std::uint8_t method = section.stored[4];
  section.stored = section.stored.subspan(5);
  section.open = read_sections;
  if (method > 2) section.unread = fmt::format("a section is compressed with the unknown method {}", method);
  if (method == 1 || method == 2) set_section_codec(section, method == 1 ? Codec::tiano : Codec::lzma);
  if (section.is_compressed() && section.original_size != size)
    section.spoil(Obstacle::Kind::damaged, "a compressed section states two different lengths");
}

// What is in it may be compressed or encrypted, so it counts only if it reads as sections to its end.
std::vector<Module> read_unknown_sections(Module& holder) {
  std::vector<Module> sections = read_sections(holder);
  if (!holder.fault) return sections;
  holder.fault.reset();
  holder.unread = holder.obstacle.value().cause;
  return {};
}

void read_guid_section(Module& section) {
  const ByteView header = section.stored;
  const std::size_t header_at = offset_in(section.whole, header);
  const std::size_t data_at = header.size() < kGuidHeaderSize ? 0 : read_u16(header, 16);
  if (data_at < header_at + kGuidHeaderSize || data_at > section.whole.size())
    return section.give_up("a section's data lies outside it");
  const std::string guid = guid_at(header, 0);
  section.stored = section.whole.subspan(data_at);
  section.open = read_sections;
  const std::size_t crc_at = header_at + kGuidHeaderSize;
  if (const auto* known = std::ranges::find(kGuidCodecs, guid, &GuidCodec::guid); known != kGuidCodecs.end()) {
    set_section_codec(section, known->codec);
  } else if (guid == kCrcGuid) {
    if (data_at < crc_at + 4 || read_u32(section.whole, crc_at) != crc32(section.stored))
      section.spoil(Obstacle::Kind::damaged, "a section's CRC-32 is wrong");
    section.seal = [crc_at](const Module&, WritableBytes whole, ByteView content) {
      write_uint(whole, crc_at, 4, crc32(content));
    };
  } else if (guid == kSignedGuid || guid == kRsaGuid) {
    section.forbid(Obstacle::Kind::guarded, fmt::format("a signed section ({}) is on the way in", guid));
    section.open = read_unknown_sections;
    // The data may start with a WIN_CERTIFICATE: u32 length, u16 revision 200h.
    const ByteView data = section.stored;
    if (guid == kSignedGuid && data.size() >= 8 && read_u16(data, 4) == 0x200 && read_u32(data, 0) <= data.size())
      section.stored = data.subspan(read_u32(data, 0));
  } else {
    section.forbid(Obstacle::Kind::unsupported, fmt::format("a section of the unknown kind {} is on the way in", guid));
    section.open = read_unknown_sections;
  }
}

// The section with its new data, and every length in its headers corrected.
Bytes resized_section(const Module& section, const NewData& data) {
  Bytes whole = section.whole_with(data.stored);
  const auto write_length = [&](std::size_t at, std::size_t size, std::size_t length) {
    write_uint(whole, at, size, static_cast<std::int64_t>(length));
  };
  const bool is_large = read_u24(whole, 0) == kLargeLength;
  if (is_large) write_length(4, 4, whole.size());
  if (!is_large) write_length(0, 3, whole.size());
  if (whole[3] == kCompressedSection) write_length(is_large ? 8 : 4, 4, data.content_size);
  if (section.codec == Codec::tiano || section.codec == Codec::efi) {
    const std::size_t stream_at = offset_in(section.whole, section.stored);
    write_length(stream_at - 8, 4, data.stored.size());
    write_length(stream_at - 4, 4, data.content_size);
  }
  return whole;
}

// The sections after it make way, so its parent grows too.
Placement resize_section(const Module& self, Bytes& parent, std::size_t at, const NewData& data) {
  if (self.whole.size() - self.stored.size() + data.stored.size() >= kLargeLength)
    return {std::nullopt, "dtdgen does not resize a section of 16 MiB or more"};
  Bytes section = resized_section(self, data);
  const std::size_t next = std::min(align_up(at + self.whole.size(), kSectionAlignment), parent.size());
  const std::size_t padded_size = next < parent.size() ? align_up(section.size(), kSectionAlignment) : section.size();
  section.resize(std::max(padded_size, next - at));
  parent.insert(parent.begin() + static_cast<std::ptrdiff_t>(next), section.size() - (next - at), 0);
  std::ranges::copy(section, &parent[at]);
  return {at};
}

Module read_section(ByteView whole, std::size_t header_size) {
  Module section{.whole = whole, .stored = whole.subspan(header_size), .resize = resize_section};
  const std::uint8_t type = whole[3];
  if (type == kCompressedSection) {
    read_compressed_section(section);
  } else if (type == kGuidSection) {
    read_guid_section(section);
  } else if (type >= kLegacySection && type <= kRawSection) {
    section.open = find_volumes;  // Insyde hides a volume in a raw section
    if (type == kVolumeSection) section.loose_end = 0;
    if (type == kFreeformSection && section.stored.size() >= kGuidSize)
      section.stored = section.stored.subspan(kGuidSize);
  } else if (type >= kPe32Section && type <= kTeSection) {
    section.forbid(Obstacle::Kind::unsupported, std::string(kInProgram));
  } else {
    section.forbid(Obstacle::Kind::unsupported, fmt::format("it lies in a section of the unknown kind {:02X}h", type));
  }
  return section;
}

}  // namespace

std::vector<Module> read_sections(Module& holder) {
  const ByteView bytes = holder.content;
  holder.loose_end = 0;
  std::vector<Module> sections;
  for (std::size_t at = 0; holds(bytes, at, 4) && sections.size() <= kMostModules;) {
    const bool is_large = read_u24(bytes, at) == kLargeLength && holds(bytes, at, 8);
    const std::size_t header_size = is_large ? 8 : 4;
    const std::size_t size = is_large ? read_u32(bytes, at + 4) : read_u24(bytes, at);
    if (size < header_size || !holds(bytes, at, size)) {
      if (!is_filled_with(bytes.subspan(at), 0) && !is_filled_with(bytes.subspan(at), 0xff)) {
        holder.spoil(Obstacle::Kind::damaged,
                     fmt::format("a section claims {} bytes, where {} are left", size, bytes.size() - at));
      }
      break;
    }
    sections.push_back(read_section(bytes.subspan(at, size), header_size));
    at = align_up(at + size, kSectionAlignment);
  }
  return sections;
}

}  // namespace dtdgen::flash
