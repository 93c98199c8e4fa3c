// One run of a command: its inputs, its result and its findings. A command fills the session and returns, or throws
// a Failure; finish() then prints and picks the exit status in the same way for all.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "cli/reports/json.hpp"
#include "support/bytes.hpp"
#include "support/files.hpp"
#include "support/finding.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

enum ExitStatus { kDone = 0, kRefused = 1, kUnusable = 2 };

// Ends a command whose errors are all in the findings already.
struct Stop {};

class Session {
 public:
  Session();
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  // Reads an input; "-" is standard input. write() will not replace it.
  Bytes read(const std::string& path, SizeLimit limit);
  // Throws Stop if an error has been found.
  void stop_on_errors() const;
  // Throws a Failure if write() could not take `path`: it is an input, or it is "-" beside --format json.
  void check_output(const std::string& path) const;
  // Throws for all that could stop one of two outputs, so that the other is not left on its own. `clash` starts the
  // message for two names of one file.
  void check_second_output(const std::string& first, const std::string& second, std::string_view clash) const;
  // Writes an output, atomically, unless an error has been found. With "-" it goes to standard output, `text` moves
  // to standard error, and binary data is refused if that is a terminal.
  void write(const std::string& path, ByteView binary);
  void write_text(const std::string& path, std::string_view content);
  // For a file that shows what went wrong.
  void write_despite_errors(const std::string& path, ByteView binary);

  // The same for a panel file, which someone may have typed into: a different one that is there is kept as a backup.
  void write_panel(const std::string& path, std::string_view content);
  // And for a file whose name the user did not choose.
  void write_keeping(const std::string& path, ByteView content, SizeLimit limit);

  void record(const Failure& failure);
  // Prints the findings and the result.
  int finish();

  Findings findings;
  std::vector<Waiver> waivers;  // the panel file's; they hold for the whole command
  bool wants_json = false;
  std::string text;  // the result without --format json
  // The result with it; finish() adds "schema" and "findings".
  [[nodiscard]] Json& json();
  std::string next_step;  // what the user has to do next, if anything; printed last
  // For a command that has printed a report of its own, and so picks its own status.
  bool has_reported = false;
  ExitStatus status = kDone;

 private:
  void print_or_fail(std::string_view result);
  void write_anyway(const std::string& path, std::string_view content);

  std::unique_ptr<Json> json_;
  std::vector<std::string> inputs_;
  bool output_is_taken_ = false;
};

// To standard output, at once.
void print(std::string_view text);
// To standard error. There is nowhere to report that this failed.
void print_aside(std::string_view text) noexcept;

}  // namespace dtdgen
