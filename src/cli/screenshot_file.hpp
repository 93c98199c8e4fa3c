// --screenshot, of `simulate` and of `patch`.
#pragma once

#include <string>

#include "cli/session.hpp"
#include "firmware/screen.hpp"

namespace dtdgen {

// Also after a verdict of "fail", which it helps to understand. Returns a line for the report.
std::string write_screenshot(const RomRun& run, ScreenshotTime time, const std::string& path, Session& session);

}  // namespace dtdgen
