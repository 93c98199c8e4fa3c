#include "support/streams.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "support/finding.hpp"

namespace dtdgen {
namespace {

std::string_view environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

bool takes_colour(Stream stream) {
  return environment_value("NO_COLOR").empty() && environment_value("TERM") != "dumb" && os::enable_colour(stream);
}

void write_stream(Stream stream, std::string_view text) {
  try {
    os::write(stream, as_bytes(text));
  } catch (const os::Error& error) {
    cannot_run("file-unwritable", {stream == Stream::error ? "<stderr>" : "<stdout>"},
               fmt::format("cannot write: {}", error.what()));
  }
}

bool names_standard_output(const std::string& path) {
  return path == "-" || path == "/dev/stdout";
}

}  // namespace dtdgen
