// The little of C that timings are written in: constant expressions and initialisers, and for writing, names and
// comments. Devicetree source shares the expressions and the comments.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/scan/tokens.hpp"

namespace dtdgen {

struct Constant {
  std::string_view name;
  std::int64_t value;
};

// Numbers and `constants`, with + - * / << | and parentheses. Refuses anything else, calling the value `name`.
// `expression` is not empty.
Stated evaluate(Tokens expression, std::span<const Constant> constants, std::string_view name, const std::string& file);

// A pair of braces with no others inside, but for those of a member's { min, typ, max }.
struct Initialiser {
  struct Member {
    std::string_view name;  // from ".name =", else empty
    Tokens value;           // never empty
  };
  Tokens declaration;  // "static struct x y[] =", of the outermost "= {" around it; empty where there is none
  Position at;
  std::vector<Member> members;
  std::string_view source;  // the text between the braces, with what the tokens leave out

  // The declared name, or an empty view.
  [[nodiscard]] std::string_view variable() const;
  // "drm_display_mode", or "drm_display_mode 'y'"
  [[nodiscard]] std::string label(std::string_view type) const;
  // The last member of that name, as in C. Null where there is none.
  [[nodiscard]] const Member* find(std::string_view name) const;
};

std::vector<Initialiser> initialisers_of(Tokens tokens);

// Refuses an initialiser whose members depend on the preprocessor, which is not run.
void refuse_conditionals(const Initialiser& initialiser, const Candidate& candidate);

// Adds a candidate, filled in by `read`, for each initialiser that names the member `key`. `type` is for its label.
void read_initialisers(Input& input, std::string_view key, std::string_view type,
                       void (*read)(const Initialiser&, Candidate&));

// The designated members of an initialiser, as numbers.
struct MemberReader {
  const Initialiser& initialiser;
  std::span<const Constant> constants;
  Candidate& candidate;

  [[nodiscard]] Stated required(std::string_view name) const;
  // 0 where it is left out, as in C.
  [[nodiscard]] Stated optional(std::string_view name) const;
  // The same for a set of flags. One that is not among the constants is left out, with a warning.
  [[nodiscard]] Stated flags(std::string_view name) const;
  // Of ".name = { min, typ, max }" or ".name.typ =". Refuses it without a typical value.
  [[nodiscard]] Figure range(const std::string& name) const;
};

// `name` in lower-case ASCII, then "_" and `suffix`.
std::string c_identifier(std::string_view name, std::string_view suffix);
// One line "/* text */", whatever `text` holds.
std::string c_comment(std::string_view text);

}  // namespace dtdgen
