#include "emulator/display/register_log.hpp"

#include <algorithm>
#include <utility>

#include "emulator/pc/timers.hpp"

namespace dtdgen::emulator {

void log_write(RegisterLog& log, RegisterId target, std::uint32_t value) {
  if (!log.keep_writes) {
    return;
  }
  if (log.writes.size() < kMaxLoggedWrites) {
    log.writes.push_back({target, value});
  } else {
    ++log.dropped_writes;
  }
}

void log_read(RegisterLog& log, RegisterId source) {
  if (log.count_reads) {
    ++log.reads[source];
  }
}

std::optional<RegisterId> most_polled(const RegisterLog& log) {
  const auto rank = [](const auto& entry) {
    const auto& [source, count] = entry;
    const bool timer = source.space == Space::port && is_timer_port(static_cast<std::uint16_t>(source.address));
    return std::pair{!timer, count};
  };
  const auto most = std::ranges::max_element(log.reads, {}, rank);
  return most == log.reads.end() ? std::nullopt : std::optional{most->first};
}

}  // namespace dtdgen::emulator
