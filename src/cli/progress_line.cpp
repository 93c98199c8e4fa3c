#include "cli/progress_line.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/session.hpp"
#include "support/streams.hpp"

namespace dtdgen {

ProgressLine::~ProgressLine() {
  if (width_ > 0) print_aside("\r" + std::string(width_, ' ') + "\r");
}

void ProgressLine::show(const flash::Module& module, double share) {
  if (module.content.size() < kMiB / 2 || !is_terminal(Stream::error)) return;
  const std::string line = fmt::format("Compressing {} KiB with {}: {:3.0f}%", module.content.size() / 1024,
                                       flash::name_of(module.codec), 100 * share);
  width_ = std::max(width_, line.size());
  print_aside(fmt::format("\r{:<{}}", line, width_));
}

}  // namespace dtdgen
