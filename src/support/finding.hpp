// Findings: everything that dtdgen has to say about an input, as data. Only src/cli renders them.
// A code is public interface. Write it as a literal in the call, and list it in docs/findings.md.
#pragma once

#include <exception>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dtdgen {

enum class Severity { note, warning, error };

std::string_view name_of(Severity severity);

// Lines and columns count from 1, columns in characters. 0 means that there is none, as in a binary file.
struct Position {
  int line = 0;
  int column = 0;
};

struct Place {
  std::string file;
  Position at = {};
};

struct Finding {
  std::string code;
  Severity severity = Severity::error;
  Place place;
  std::string message;      // the value found and the limit
  std::string help = {};    // the way out; may be empty, or a list of lines
  std::string waiver = {};  // the panel file's reason, where this was a warning that it waived
};

class Findings {
 public:
  void add(std::string_view code, Severity severity, Place place, std::string message, std::string help = {});
  void error(std::string_view code, Place place, std::string message, std::string help = {});
  void warning(std::string_view code, Place place, std::string message, std::string help = {});
  void note(std::string_view code, Place place, std::string message, std::string help = {});

  [[nodiscard]] int count(Severity severity) const;
  [[nodiscard]] bool has_errors() const { return count(Severity::error) > 0; }
  // Orders the findings of one file by line and column, keeping the order of those at one place.
  void sort_by_position();

  std::vector<Finding> items;
};

// An error after which the work cannot go on. The top of src/cli turns it into a finding and an exit status.
class Failure : public std::exception {
 public:
  enum class Kind {
    refused,   // the input was judged wrong, or the request refused
    unusable,  // bad usage, or a file that cannot be read or written
  };
  Failure(Kind its_kind, Finding its_finding) : kind(its_kind), finding(std::move(its_finding)) {}
  [[nodiscard]] const char* what() const noexcept override { return finding.message.c_str(); }

  Kind kind;
  Finding finding;
};

// The input was read, and dtdgen will not do with it what was asked. Exit status 1.
[[noreturn]] void refuse(std::string_view code, Place place, std::string message, std::string help = {});
// The command line is wrong, or a file cannot be read or written, so nothing was judged. Exit status 2.
[[noreturn]] void cannot_run(std::string_view code, Place place, std::string message, std::string help = {});

}  // namespace dtdgen
