#include "rompatch/resident/code.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace dtdgen {
namespace {

// Where the code of a release has its parts, counted from its start.
struct CodeFormat {
  std::size_t signature;
  std::size_t post;
  std::size_t stock_post_call;
};
constexpr CodeFormat kPresentFormat = {0, 24, 35};
constexpr CodeFormat kFormatOf020 = {13, 42, 43};

// The parameters, counted from the signature.
constexpr std::size_t kModesAt = 4;
constexpr std::size_t kModesAtIn020 = 6;
constexpr std::size_t kSmallSizeIn020 = 488;

struct KnownCode {
  std::string_view signature;
  CodeFormat format;
  std::size_t modes;
  ResidentBuild build;
  bool is_outdated = false;
};

// A ROM that any release has patched must be recognised, so no row is ever taken out.
constexpr auto kKnownCodes = std::to_array<KnownCode>({
    {"DTDS", kPresentFormat, kModesAt, ResidentBuild::small},
    {"DTDF", kPresentFormat, kModesAt, ResidentBuild::full},
    {"DTDL", kPresentFormat, kModesAt, ResidentBuild::splash},
    {"DTDG", kFormatOf020, kModesAtIn020, ResidentBuild::full, true},
});

// The words of the table at the end of portrait_boot.asm. Each is a place in the code.
enum class CodeLink : std::uint8_t { int10, stock_int10, int10_start, post_start, length, entry, blocks, count };
constexpr std::size_t kLinkTableSize = 2 * static_cast<std::size_t>(CodeLink::count);

constexpr std::uint8_t kNearJump = 0xe9;
constexpr std::size_t kSegmentSize = 0x10000;
constexpr int kVbeModes = 0x100;

// In their order after the modes.
auto words_of(auto& code) {
  auto& layout = code.layout;
  return std::array{&code.width,  &code.height, &layout.pitch,    &layout.banks,
                    &layout.left, &layout.top,  &layout.all_banks};
}

void write_parameters(const ResidentCode& code, std::span<std::uint8_t> rom, std::size_t at) {
  for (const auto& modes : {code.modes, code.oem_modes}) {
    for (const int mode : modes) write_uint(rom, at++, 1, mode - kVbeModes);
  }
  for (const int* word : words_of(code)) write_uint(rom, std::exchange(at, at + 2), 2, *word);
}

void read_parameters(ResidentCode& code, ByteView rom, std::size_t at) {
  for (auto* modes : {&code.modes, &code.oem_modes}) {
    for (int& mode : *modes) mode = kVbeModes + read_u8(rom, at++);
  }
  for (int* word : words_of(code)) *word = read_u16(rom, std::exchange(at, at + 2));
}

std::size_t branch_target(ByteView rom, std::size_t at) {
  return (at + 3 + read_u16(rom, at + 1)) % kSegmentSize;
}

std::optional<ResidentCode> read_code(ByteView rom, std::size_t post, const KnownCode& known) {
  const CodeFormat& format = known.format;
  if (post < format.post) return std::nullopt;
  ResidentCode code{.offset = post - format.post, .build = known.build, .is_outdated = known.is_outdated};
  const std::size_t signature = code.offset + format.signature;
  if (!has_signature(rom, signature, known.signature) || !holds(rom, code.offset + format.stock_post_call, 3))
    return std::nullopt;
  code.size = rom.size() - 1 - code.offset;
  if (code.is_outdated && code.size <= kSmallSizeIn020) code.build = ResidentBuild::small;
  code.stock_post = branch_target(rom, code.offset + format.stock_post_call);
  code.stock_int10 = near_jump_target(rom, kInt10JumpAt).value_or(0);
  read_parameters(code, rom, signature + known.modes);
  if (code.build == ResidentBuild::splash) code.logo = read_stored_logo(rom);
  return code;
}

}  // namespace

std::optional<std::size_t> near_jump_target(ByteView rom, std::size_t at) {
  if (!holds(rom, at, 3) || rom[at] != kNearJump || branch_target(rom, at) >= rom.size()) return std::nullopt;
  return branch_target(rom, at);
}

Bytes near_distance(std::size_t at, std::size_t target) {
  return uint_bytes(2, static_cast<std::int64_t>((target + kSegmentSize - at - 3) % kSegmentSize));
}

std::size_t size_of(ResidentBuild build) {
  return assembled_portrait_boot(build).size() - kLinkTableSize;
}

void write_resident_code(const ResidentCode& code, std::span<std::uint8_t> rom) {
  const Bytes assembled = assembled_portrait_boot(code.build);
  const std::size_t size = assembled.size() - kLinkTableSize;
  const auto place_of = [&](CodeLink link) {
    return code.offset + read_u16(assembled, size + 2 * static_cast<std::size_t>(link));
  };
  const auto put = [&](std::size_t at, ByteView bytes) { std::ranges::copy(bytes, rom.subspan(at).begin()); };
  const auto aim = [&](std::size_t at, std::size_t target) { put(at + 1, near_distance(at, target)); };
  const auto link = [&](CodeLink which, std::size_t bytes, std::size_t value) {
    write_uint(rom, place_of(which), bytes, static_cast<std::int64_t>(value));
  };
  put(code.offset, ByteView(assembled).first(size));
  write_parameters(code, rom, code.offset + kModesAt);
  aim(kPostJumpAt, code.offset + kPresentFormat.post);
  aim(code.offset + kPresentFormat.stock_post_call, code.stock_post);
  aim(place_of(CodeLink::stock_int10), code.stock_int10);
  put(place_of(CodeLink::entry), near_distance(kInt10JumpAt, place_of(CodeLink::int10)));
  link(CodeLink::int10_start, 2, code.offset);
  link(CodeLink::post_start, 2, code.offset);
  link(CodeLink::length, 2, code.size);
  link(CodeLink::blocks, 1, rom.size() / kRomUnit);
  if (code.logo) store_logo(*code.logo, rom);
}

std::optional<ResidentCode> find_resident_code(ByteView file, const OptionRom& rom) {
  if (!rom.is_x86() || rom.is_truncated()) return std::nullopt;
  const ByteView bytes = slice(file, rom.offset, rom.length);
  const std::size_t post = near_jump_target(bytes, kPostJumpAt).value_or(0);
  for (const KnownCode& known : kKnownCodes) {
    if (auto code = read_code(bytes, post, known)) return code;
  }
  return std::nullopt;
}

void check_resident_code(ByteView file, const OptionRom& rom, const std::string& name, Findings& findings) {
  const auto code = find_resident_code(file, rom);
  if (code && code->is_outdated) {
    findings.warning("portrait-boot-outdated", {name},
                     "the ROM has the portrait-boot code of dtdgen 0.2.0: once locked, the machine resumes from S3 "
                     "(suspend to RAM) with a dark panel, and palette calls get through the lock",
                     "'dtdgen patch --portrait-boot' replaces the code");
  }
  if (code && code->logo && !unpack_logo(code->logo->packed)) {
    findings.warning("splash-damaged", {name}, "the ROM's boot logo is damaged, and cannot be unpacked",
                     "'dtdgen patch --splash' replaces it");
  }
}

std::vector<NamedValue> fields_of(const ResidentCode& code) {
  const auto numbers = [](const auto& modes) { return fmt::format("{:#x} {:#x} {:#x}", modes[0], modes[1], modes[2]); };
  return {{"code", fmt::format("{} bytes at {:#x}", code.size, code.offset)},
          {"stock entries", fmt::format("{:#x} {:#x}", code.stock_post, code.stock_int10)},
          {"modes", numbers(code.modes)},
          {"size", fmt::format("{}x{}", code.width, code.height)},
          {"on OEM modes", numbers(code.oem_modes)},
          {"line length", std::to_string(code.layout.pitch)},
          {"first bank", std::to_string(code.layout.banks)},
          {"display start", fmt::format("{}, {}", code.layout.left, code.layout.top)},
          {"logo", code.logo ? name_of(code.logo->packed) : "none"}};
}

}  // namespace dtdgen
