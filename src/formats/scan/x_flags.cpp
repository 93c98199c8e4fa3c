#include "formats/scan/x_flags.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "support/text.hpp"

namespace dtdgen {
namespace {

// In lower case, with the dashes that word processors put in place of a minus sign undone.
std::string x_flag_word(const Token& token) {
  return replace_all(replace_all(to_lower(token.text), "–", "-"), "−", "-");
}

// A word such as "ratio=16:9", which some tools add to a modeline. One that may change the timing is none.
bool is_mode_remark(std::string_view word) {
  const auto has = [&](std::string_view part) { return word.find(part) != std::string_view::npos; };
  const auto timing_words = {"sync",  "pol",    "scan",   "skew",   "lace", "clk",
                             "clock", "border", "repeat", "double", "dbl"};
  return (has("=") || has(":")) && std::ranges::none_of(timing_words, has);
}

}  // namespace

Tokens leading_x_flags(Tokens words) {
  const auto end = std::find_if(words.begin(), words.end(), [](const Token& token) {
    const std::string word = x_flag_word(token);
    const bool has_sign = word.starts_with('+') || word.starts_with('-');
    return !(has_sign && word.ends_with("sync")) && !word.starts_with("interlace") && word != "doublescan" &&
           word != "composite" && word != "csync" && word != "hskew" && word != "vscan";
  });
  return {words.begin(), end};
}

void read_x_flags(Tokens flags, Candidate& candidate) {
  std::array<std::optional<Polarity>, 2> polarities;
  for (std::size_t i = 0; i < flags.size(); ++i) {
    const Position at = flags[i].at;
    const std::string word = x_flag_word(flags[i]);
    if (word == "+hsync" || word == "-hsync" || word == "+vsync" || word == "-vsync") {
      auto& polarity = polarities.at(word[1] == 'h' ? 0 : 1);
      if (polarity && polarity != polarity_if(word[0] == '+')) {
        refuse("bad-value", candidate.sheet.place(at),
               fmt::format("{0} has both +{1} and -{1}", candidate.label, word.substr(1)));
      }
      polarity = polarity_if(word[0] == '+');
    } else if (word == "interlace" || word == "interlaced") {
      refuse_feature(candidate, at, "interlace");
    } else if (word == "doublescan") {
      refuse_feature(candidate, at, "double scan");
    } else if (word == "composite" || word == "csync" || word == "+csync" || word == "-csync") {
      warn_dropped(candidate, at, "composite sync");
    } else if ((word == "hskew" || word == "vscan") && i + 1 < flags.size()) {
      const std::int64_t value = whole_number(flags[++i], word, candidate.sheet.file).value;
      if (value > (word == "vscan" ? 1 : 0)) refuse_feature(candidate, at, fmt::format("{} {}", word, value));
    } else if (word == "preferred" || word == "+preferred") {
      candidate.mark = "preferred";
    } else if (is_mode_remark(word)) {
      warn_dropped(candidate, at, quote(flags[i].text));
    } else {
      refuse("bad-value", candidate.sheet.place(at),
             fmt::format("{} goes on with {}, which is no flag of a mode", candidate.label, quote(flags[i].text)),
             "after the nine numbers come flags such as -hsync +vsync");
    }
  }
  for (const Direction direction : kDirections) {
    const auto polarity = polarities.at(static_cast<std::size_t>(direction));
    if (!polarity) note_polarity_assumed(candidate, direction);
    candidate.sheet.axis(direction).polarity = polarity.value_or(Polarity::negative);
  }
}

}  // namespace dtdgen
