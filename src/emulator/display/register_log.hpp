// A record of a ROM's register traffic: its writes in order, and what it keeps reading.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

namespace dtdgen::emulator {

enum class Space : std::uint8_t {
  mmio,
  port,
  vga_sequencer,
  vga_graphics,
  vga_crtc,
  vga_misc_output,
  chips_flat_panel,
  chips_extension
};

struct RegisterId {
  Space space = Space::mmio;
  std::uint32_t address = 0;  // an offset, a port or an index, as the space has it

  bool operator==(const RegisterId&) const = default;
  bool operator<(const RegisterId& other) const {
    return space != other.space ? space < other.space : address < other.address;
  }
};

struct RegisterWrite {
  RegisterId target;
  std::uint32_t value = 0;
};

// Writes kept for one step of the boot; a ROM cannot fill the host's memory by writing more.
constexpr std::size_t kMaxLoggedWrites = 20'000;

struct RegisterLog {
  bool keep_writes = false;
  std::vector<RegisterWrite> writes;
  std::uint64_t dropped_writes = 0;

  bool count_reads = false;
  std::map<RegisterId, std::uint64_t> reads;
};

void log_write(RegisterLog& log, RegisterId target, std::uint32_t value);
void log_read(RegisterLog& log, RegisterId source);

// The register that was read most often. A timer counts only if nothing else was read, since a polling loop spends most
// of its reads on the delay between two polls.
std::optional<RegisterId> most_polled(const RegisterLog& log);

}  // namespace dtdgen::emulator
