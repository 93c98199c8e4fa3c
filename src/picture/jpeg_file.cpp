// JPEG (ITU-T T.81), annex B: segments that each start with a marker, and coded data after each scan header.
#include <fmt/core.h>

#include <algorithm>
#include <bitset>
#include <numeric>
#include <vector>

#include "picture/image_file.hpp"

namespace dtdgen {
namespace {

// Table B.1.
enum JpegMarker : std::uint8_t {
  kBaselineFrame = 0xc0,
  kProgressiveFrame = 0xc2,
  kHuffmanTables = 0xc4,
  kLastFrame = 0xcf,
  kFirstRestart = 0xd0,
  kLastRestart = 0xd7,
  kEndOfImage = 0xd9,
  kScan = 0xda,
  kQuantisationTables = 0xdb,
  kRestartInterval = 0xdd,
  kExif = 0xe1,
  kMarkerPrefix = 0xff,
};

// Each scan is a pass over the whole image, however few its bytes. Encoders write about ten.
constexpr int kMostScans = 64;

struct Component {
  std::uint8_t id;
  int across;  // sampling factors
  int down;
  bool is_scanned = false;
};

struct Jpeg {
  const ImageFile& file;
  ImageLayout layout = {};
  std::vector<Component> components = {};
  bool is_progressive = false;
  bool has_quantisation = false;
  std::bitset<256> huffman_tables = {};  // by class and number, as B.2.4.2 packs them
  int restart_interval = 0;
  int scans = 0;
  std::size_t segment_at = 0;

  void expect(bool is_so, std::string_view otherwise) const {
    if (!is_so) refuse_corrupt(file, fmt::format("the segment at offset {:#x} {}", segment_at, otherwise));
  }
};

constexpr int divide_up(int numerator, int denominator) {
  return (numerator + denominator - 1) / denominator;
}

// B.2.2.
void read_frame(Jpeg& jpeg, std::uint8_t marker, ByteView data) {
  if (marker > kProgressiveFrame) refuse_variant(jpeg.file, "lossless, hierarchical or arithmetic coding");
  jpeg.expect(jpeg.components.empty(), "is a second frame header");
  jpeg.expect(data.size() > 6 && data.size() == 6 + 3 * std::size_t{data[5]}, "is a frame header of the wrong length");
  if (data[0] != 8) refuse_variant(jpeg.file, fmt::format("{} bits a sample", data[0]));
  jpeg.layout = layout_of_size(jpeg.file, read_big_endian(data, 3, 2), read_big_endian(data, 1, 2));
  jpeg.is_progressive = marker == kProgressiveFrame;
  for (std::size_t at = 6; at < data.size(); at += 3) {
    jpeg.components.push_back({data[at], data[at + 1] >> 4, data[at + 1] & 15});
    jpeg.expect(jpeg.components.back().across > 0 && jpeg.components.back().down > 0, "has a sampling factor of 0");
  }
}

// B.2.4.2. stb copies a table of any length into room for 256 codes.
void read_huffman_tables(Jpeg& jpeg, ByteView data) {
  constexpr std::size_t kHeadSize = 17;
  while (!data.empty()) {
    jpeg.expect(data.size() >= kHeadSize, "ends within a Huffman table");
    const std::size_t codes = std::accumulate(data.begin() + 1, data.begin() + kHeadSize, std::size_t{0});
    jpeg.expect(codes <= 256 && holds(data, kHeadSize, codes), "has a Huffman table with too many codes");
    jpeg.huffman_tables.set(data[0]);
    data = data.subspan(kHeadSize + codes);
  }
}

// B.2.3. Returns the number of coded units in the scan (A.2).
int read_scan_header(Jpeg& jpeg, ByteView data) {
  if (++jpeg.scans > kMostScans) refuse_variant(jpeg.file, fmt::format("more than {} scans", kMostScans));
  jpeg.expect(data.size() > 4 && data.size() == 4 + 2 * std::size_t{data[0]}, "is a scan header of the wrong length");
  const bool has_dc = data[data.size() - 3] == 0 && data.back() >> 4 == 0;
  const bool has_ac = !jpeg.is_progressive || data[data.size() - 3] != 0;
  Component sampled = {0, 1, 1};
  for (std::size_t at = 1; at < data.size() - 3; at += 2) {
    const auto component = std::find_if(jpeg.components.begin(), jpeg.components.end(),
                                        [&](const Component& candidate) { return candidate.id == data[at]; });
    jpeg.expect(component != jpeg.components.end(), "scans a component that no frame header has");
    jpeg.expect(jpeg.has_quantisation && (!has_dc || jpeg.huffman_tables[data[at + 1] / 16U]) &&
                    (!has_ac || jpeg.huffman_tables[16 + data[at + 1] % 16U]),
                "uses a table that is missing");
    if (has_dc) component->is_scanned = true;
    if (data[0] == 1) sampled = *component;
  }
  int most_across = 1;
  int most_down = 1;
  for (const Component& component : jpeg.components) {
    most_across = std::max(most_across, component.across);
    most_down = std::max(most_down, component.down);
  }
  return divide_up(jpeg.layout.width * sampled.across, 8 * most_across) *
         divide_up(jpeg.layout.height * sampled.down, 8 * most_down);
}

// Returns the offset of the marker that ends the coded data of `units`, which starts at `at`.
std::size_t skip_coded_data(const Jpeg& jpeg, std::size_t at, int units) {
  int intervals = 1;
  for (;; ++at) {
    if (part_of(jpeg.file, at, 2, "the coded data")[0] != kMarkerPrefix) continue;
    const std::uint8_t next = jpeg.file.bytes[at + 1];
    if (next >= kFirstRestart && next <= kLastRestart) {
      ++intervals;
    } else if (next != 0 && next != kMarkerPrefix) {
      break;
    }
  }
  jpeg.expect(jpeg.restart_interval == 0 ? intervals == 1 : intervals >= divide_up(units, jpeg.restart_interval),
              "is a scan with the wrong number of restart markers");
  return at;
}

// Where coded data runs out, stb goes on with zero bits. The twin has other bits after each scan, which a whole file
// never gets to.
Bytes twin_of(ByteView bytes, const std::vector<std::size_t>& scan_ends) {
  constexpr std::size_t kFillerSize = 16;
  constexpr std::uint8_t kFiller = 0xb6;
  Bytes twin(bytes.begin(), bytes.end());
  for (const std::size_t scan_end : scan_ends) {
    const std::size_t end = scan_end + twin.size() - bytes.size();
    // The marker may follow fill bytes, which stb expects only right after the coded data.
    for (std::size_t at = end - 1; twin[at] == kMarkerPrefix; --at) twin[at] = kFiller;
    twin.insert(twin.begin() + static_cast<std::ptrdiff_t>(end), kFillerSize, kFiller);
  }
  return twin;
}

}  // namespace

ImageLayout inspect_jpeg(const ImageFile& file) {
  Jpeg jpeg{file};
  int orientation = 1;
  std::vector<std::size_t> scan_ends;
  for (std::size_t at = 2;;) {
    jpeg.segment_at = at;
    const ByteView start = part_of(file, at, 2, "the next marker");
    jpeg.expect(start[0] == kMarkerPrefix, "does not start with a marker");
    const std::uint8_t marker = start[1];
    if (marker == kEndOfImage) break;
    if (marker == kMarkerPrefix) {  // a fill byte
      ++at;
      continue;
    }
    const std::size_t size = read_big_endian(part_of(file, at + 2, 2, "the next segment"), 0, 2);
    jpeg.expect(size >= 2, "is shorter than its own length field");
    const ByteView data = part_of(file, at + 4, size - 2, "the next segment");
    at += 2 + size;
    if (marker == kHuffmanTables) {
      read_huffman_tables(jpeg, data);
    } else if (marker >= kBaselineFrame && marker <= kLastFrame) {
      read_frame(jpeg, marker, data);
    } else if (marker == kQuantisationTables) {
      jpeg.has_quantisation = true;
    } else if (marker == kRestartInterval && data.size() == 2) {
      jpeg.restart_interval = static_cast<int>(read_big_endian(data, 0, 2));
    } else if (marker == kExif && has_signature(data, 0, std::string_view("Exif\0\0", 6))) {
      orientation = exif_orientation(data.subspan(6));
    } else if (marker == kScan) {
      at = skip_coded_data(jpeg, at, read_scan_header(jpeg, data));
      scan_ends.push_back(at);
    }
  }
  const auto is_scanned = [](const Component& component) { return component.is_scanned; };
  jpeg.expect(jpeg.scans > 0 && std::all_of(jpeg.components.begin(), jpeg.components.end(), is_scanned),
              "ends the image before all its colours are scanned");
  jpeg.layout.orientation = orientation;
  jpeg.layout.twin = twin_of(file.bytes, scan_ends);
  return std::move(jpeg.layout);
}

}  // namespace dtdgen
