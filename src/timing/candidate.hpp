// What the readers of all formats and panel tables share: the timings found so far, and ways to fill one in.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/finding.hpp"
#include "timing/datasheet.hpp"

namespace dtdgen {

constexpr std::size_t kMostCandidates = 4096;
constexpr std::size_t kLongestImportedName = 256;  // in bytes

// One timing of an input. Its faults matter only if it is the one to be imported.
struct Candidate {
  std::string label;      // for the panel file's `source` and for messages: "EDID, DTD 1"
  std::string mark = {};  // how the input sets it apart, if it does: "preferred", "native"
  Position at = {};
  Datasheet sheet = {};
  Findings findings = {};
  std::string output = {};  // "LVDS-1", where a log or a report says whose timing it is

  [[nodiscard]] Place place() const { return sheet.place(at); }
};

// Has `read` fill in a new candidate. If `read` refuses, that becomes the candidate's error.
Candidate read_candidate(const std::string& file, std::string label, Position at,
                         const std::function<void(Candidate&)>& read);

struct Input {
  std::string_view text;  // decode_text()'s
  std::string file;
  std::vector<Candidate> candidates = {};
  Findings damage = {};   // errors about parts of the text that were passed over
  bool has_edid = false;  // then a report's own rendering of that EDID need not be read

  // Adds what read_candidate() gives.
  void add(std::string label, Position at, const std::function<void(Candidate&)>& read);
  [[nodiscard]] Place place(Position at) const { return {file, at}; }
};

// A number of the input, with its place.
struct Stated {
  std::int64_t value = 0;
  Position at = {};
};

Figure figure_of(Stated number);

// The three ways in which formats give an axis.
void set_parts(AxisSheet& axis, Stated active, Stated front_porch, Stated sync, Stated back_porch);
void set_with_blanking(AxisSheet& axis, Stated active, Stated front_porch, Stated sync, Stated blanking);
void set_positions(AxisSheet& axis, Stated active, Stated sync_start, Stated sync_end, Stated total);

// An active size is never a range, so one is left out with a warning. `name` is the format's.
void set_active(Candidate& candidate, Direction direction, Figure active, const std::string& name);
// From the two bits that a format has for an axis. Refuses both at once, and notes it where neither is set.
void set_polarity_flags(Candidate& candidate, Direction direction, Stated flags, std::int64_t positive,
                        std::int64_t negative);
// Leaves a value that a panel file does not take out, with a warning. `name` is the format's.
void set_setting(Candidate& candidate, Setting setting, Stated value, std::string_view name);

// Passes over a text that is too long to be a name.
void set_name(Candidate& candidate, std::string_view name);
void set_clock_khz(Candidate& candidate, Stated khz);
// Leaves the size out unless both sides are plausible numbers.
void set_size(Candidate& candidate, std::int64_t width_mm, std::int64_t height_mm);
constexpr Polarity polarity_if(bool is_positive) {
  return is_positive ? Polarity::positive : Polarity::negative;
}

// Refuses the candidate for a `feature` that no panel file has: "interlace", "double scan".
[[noreturn]] void refuse_feature(const Candidate& candidate, Position at, std::string_view feature);
// Refuses it for lacking the figure that the format calls `name`.
[[noreturn]] void refuse_missing(const Candidate& candidate, std::string_view name);
// Warns that a setting which leaves the timing as it is, such as composite sync, is not carried over.
void warn_dropped(Candidate& candidate, Position at, std::string_view setting);
void note_polarity_assumed(Candidate& candidate, Direction direction);

// Writes what was found in reading a timing into its panel file, where it outlasts the run: a `timing-doubtful` as its
// `doubt`, and other warnings and what was assumed as its `notes`.
void keep_doubts(const Findings& of_reading, Datasheet& sheet);

struct NamedFlag {
  std::int64_t bits;
  std::string_view meaning;
};

// Refuses the candidate if one of `refused` is set, and warns of each of `dropped` that is.
void check_flags(Candidate& candidate, Stated flags, std::span<const NamedFlag> refused,
                 std::span<const NamedFlag> dropped);

}  // namespace dtdgen
