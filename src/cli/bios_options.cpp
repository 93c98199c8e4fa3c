#include "cli/bios_options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rompatch/vbt/panels.hpp"
#include "support/number.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// In the order of the hook's answers.
std::vector<std::string> active_panel_words() {
  return {"none", "lvds", "sdvo", "edp"};
}

// As Intel writes one, or as C does: "5F35", "5F35h" or "0x5f35".
std::optional<std::uint16_t> parse_hex_word(std::string_view text) {
  std::string digits = to_lower(trim(text));
  if (digits.ends_with('h')) digits.pop_back();
  const auto number = parse_integer(digits.starts_with("0x") ? digits : "0x" + digits);
  return number && *number <= 0xffff ? std::optional(static_cast<std::uint16_t>(*number)) : std::nullopt;
}

void add_answer(emulator::BiosAnswers& answers, std::uint16_t hook, std::uint16_t answer) {
  if (answers.given().contains(hook))
    cannot_run("usage", {}, fmt::format("INT 15h {:04X}h is given two answers", hook));
  answers.hooks[hook] = answer;
}

void add_answer(emulator::BiosAnswers& answers, std::string_view text) {
  const std::size_t sign = std::min(text.find('='), text.size());
  const auto hook = parse_hex_word(text.substr(0, sign));
  const auto answer = sign < text.size() ? parse_hex_word(text.substr(sign + 1)) : std::nullopt;
  if (!hook || !answer || *hook < emulator::kFirstHook || *hook > emulator::kLastHook) {
    cannot_run("usage", {},
               fmt::format("--bios-answer is '{}'; it must be AX=CX in hexadecimal, with AX from 5F00 to 5FFF",
                           printable(text)),
               "5F35=1 chooses the CRT as the boot display");
  }
  if (*hook == emulator::kPanelSlotHook)
    cannot_run("usage", {}, "the answer to 5F40h is given with --bios-slot, counted from 0");
  add_answer(answers, *hook, *answer);
}

}  // namespace

std::vector<Option> bios_options() {
  return {{"--bios-slot", "N", "The panel slot that the emulated system BIOS names (INT 15h 5F40h), counted from 0"},
          {"--bios-panel", "KIND", "The active panel that it names (5F51h)", active_panel_words()},
          {.names = "--bios-answer",
           .value = "AX=CX",
           .help = "Its answer to another of Intel's INT 15h hooks, in hexadecimal, such as 5F34=1",
           .is_repeated = true}};
}

emulator::BiosAnswers bios_answers(const Arguments& arguments) {
  emulator::BiosAnswers answers;
  if (const auto slot = arguments.number("--bios-slot", 0, kSlotCount - 1))
    answers.panel_slot = static_cast<int>(*slot);
  if (const auto word = arguments.value("--bios-panel")) {
    const std::vector<std::string> words = active_panel_words();
    add_answer(answers, emulator::kActivePanelHook,
               static_cast<std::uint16_t>(std::ranges::find(words, *word) - words.begin()));
  }
  for (const std::string& text : arguments.values("--bios-answer")) add_answer(answers, text);
  return answers;
}

}  // namespace dtdgen
