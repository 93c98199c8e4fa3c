#include "cli/screenshot_file.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "support/text.hpp"

namespace dtdgen {

std::string write_screenshot(const RomRun& run, ScreenshotTime time, const std::string& path, Session& session) {
  const auto screenshot = take_screenshot(run, time, path, session.findings);
  if (!screenshot) return {};
  session.write_despite_errors(path, screenshot->png);
  session.json()["screenshot"] = {{"file", path}, {"rendered", screenshot->is_rendered}};
  return fmt::format("Wrote {}: {}\n", path == "-" ? "standard output" : printable(path),
                     screenshot->is_rendered ? "what the panel shows" : "grey stripes");
}

}  // namespace dtdgen
