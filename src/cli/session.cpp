#include "cli/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/reports/finding_text.hpp"
#include "panel/reader.hpp"
#include "support/streams.hpp"
#include "support/text.hpp"

namespace dtdgen {

Session::Session() : json_(std::make_unique<Json>(Json{{"schema", kJsonSchema}})) {}
Session::~Session() = default;

Json& Session::json() {
  return *json_;
}

Bytes Session::read(const std::string& path, SizeLimit limit) {
  if (path == "-" && std::count(inputs_.begin(), inputs_.end(), "-") > 0) {
    cannot_run("usage", {}, "only one input can come from standard input");
  }
  inputs_.push_back(path);
  return read_file(path, limit);
}

void Session::stop_on_errors() const {
  if (findings.has_errors()) throw Stop{};
}

void Session::check_output(const std::string& path) const {
  if (names_standard_output(path) && wants_json) {
    cannot_run("usage", {}, "standard output cannot take both the output file and the JSON report",
               "name a file with -o");
  }
  for (const std::string& input : inputs_) {
    if (!same_file(input, path == "-" ? "/dev/stdout" : path)) continue;
    cannot_run(
        "output-is-input", {path == "-" ? "<stdout>" : path},
        fmt::format("the output is the same file as the input {}, which would be lost", quote(display_name(input))),
        "choose another name; only 'patch --in-place' changes an input, and it keeps a backup");
  }
}

void Session::write(const std::string& path, ByteView binary) {
  stop_on_errors();
  write_despite_errors(path, binary);
}

void Session::write_despite_errors(const std::string& path, ByteView binary) {
  if (names_standard_output(path) && is_terminal(Stream::output)) {
    cannot_run("usage", {}, "the output is binary and standard output is a terminal",
               "name a file with -o, or redirect it");
  }
  write_anyway(path, as_text(binary));
}

void Session::write_text(const std::string& path, std::string_view content) {
  stop_on_errors();
  write_anyway(path, content);
}

void Session::write_anyway(const std::string& path, std::string_view content) {
  check_output(path);
  if (!names_standard_output(path)) return write_file(path, as_bytes(content));
  output_is_taken_ = true;
  print(content);
}

void Session::write_panel(const std::string& path, std::string_view content) {
  write_keeping(path, as_bytes(content), kPanelFileLimit);
}

void Session::write_keeping(const std::string& path, ByteView content, SizeLimit limit) {
  if (names_standard_output(path) || !is_regular_file(path)) return write_text(path, as_text(content));
  stop_on_errors();
  check_output(path);
  const Bytes old = read_file(path, limit);
  if (old.empty() || std::ranges::equal(old, content)) return write_text(path, as_text(content));
  findings.note("backup-kept", {path},
                fmt::format("the file that was there is kept as {}", replace_with_backup(path, old, content)));
}

void Session::check_second_output(const std::string& first, const std::string& second, std::string_view clash) const {
  if (same_destination(first, second))
    cannot_run("usage", {}, fmt::format("{} {}", clash, quote(first)), "give each its own file");
  check_output(second);
  for (const std::string& path : {first, second}) {
    if (path != "-") check_writable(path);
  }
}

void Session::record(const Failure& failure) {
  findings.items.push_back(failure.finding);
  if (failure.kind == Failure::Kind::unusable) status = kUnusable;
}

// A stream that cannot be written is the one failure that is left to report.
void Session::print_or_fail(std::string_view result) {
  if (output_is_taken_) return print_aside(result);
  try {
    print(result);
  } catch (const Failure& failure) {
    print_aside(text_of(failure.finding, takes_colour(Stream::error)));
    status = kUnusable;
  }
}

int Session::finish() {
  apply_waivers(waivers, findings);
  const bool prints_json = wants_json && !has_reported;
  if (prints_json) {
    Json& list = json()["findings"] = Json::array();
    for (const Finding& finding : findings.items) list.push_back(json_of(finding));
  }
  print_or_fail(prints_json ? json_text(json()) + "\n" : text);

  // After the result, where a long one cannot scroll them away.
  std::string messages;
  const bool colour = !findings.items.empty() && takes_colour(Stream::error);
  for (const Finding& finding : findings.items) {
    if (is_worth_printing(finding, findings)) messages += text_of(finding, colour);
  }
  print_aside(messages);
  if (!next_step.empty() && !wants_json && status == kDone) {
    const bool has_warnings = findings.count(Severity::warning) > 0;
    print_or_fail(fmt::format("Next: {}{}\n", has_warnings ? "read each warning above, then " : "", next_step));
  }
  return std::max(status, findings.has_errors() ? kRefused : kDone);
}

void print(std::string_view text) {
  write_stream(Stream::output, text);
}

void print_aside(std::string_view text) noexcept {
  try {
    write_stream(Stream::error, text);
  } catch (...) {
    // There is no other place to report it.
  }
}

}  // namespace dtdgen
