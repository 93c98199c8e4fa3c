#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/session.hpp"
#include "panel/writer.hpp"
#include "support/number.hpp"
#include "support/text.hpp"
#include "timing/formula.hpp"
#include "timing/panel.hpp"

namespace dtdgen {
namespace {

constexpr std::string_view kSizeArgument = "WIDTHxHEIGHT[@HZ]";

FormulaRequest parse_request(const std::string& argument) {
  const std::string text = replace_all(replace_all(to_lower(argument), " ", ""), "×", "x");
  const std::vector<std::string_view> halves = split(text, '@');
  const std::vector<std::string_view> sides = split(halves[0], 'x');
  std::string_view rate = halves.size() == 2 ? halves[1] : "60";
  if (rate.ends_with("hz")) rate.remove_suffix(2);
  const auto width = parse_integer(sides.front());
  const auto height = parse_integer(sides.back());
  const auto refresh = parse_decimal(rate, 3);
  if (halves.size() > 2 || sides.size() != 2 || !width || !height || !refresh || !refresh->exact) {
    cannot_run("usage", {}, fmt::format("{} is not {}", quote(argument), kSizeArgument),
               "write it as 1024x600, or as 1024x600@59.94 with up to three decimals");
  }
  if (std::min(*width, *height) < 1 || std::max(*width, *height) > kMostFormulaSide) {
    cannot_run("usage", {},
               fmt::format("the size is {}x{}; each side must be from 1 to {}", *width, *height, kMostFormulaSide));
  }
  if (refresh->value < kLeastFormulaMillihertz || refresh->value > kMostFormulaMillihertz) {
    cannot_run("usage", {},
               fmt::format("the refresh is {} Hz; it must be from {} to {} Hz", decimal_text(refresh->value, 3),
                           decimal_text(kLeastFormulaMillihertz, 3), decimal_text(kMostFormulaMillihertz, 3)));
  }
  return {static_cast<int>(*width), static_cast<int>(*height), refresh->value};
}

void refuse_unusable(const Timing& timing, const Formula& formula, const std::string& mode) {
  const auto refuse_value = [&](const std::string& name, const std::string& value) {
    refuse("formula-range", {},
           fmt::format("{} has no timing for {}: its {} comes to {}", formula.title, mode, name, value),
           timing.pixel_clock_khz > kMostClockHz / 1000 ? "ask for a lower refresh"
                                                        : "--formula cvt-rb2 suits small modes");
  };
  for (const Direction direction : kDirections) {
    for (const AxisPart part : {AxisPart::front_porch, AxisPart::sync, AxisPart::back_porch}) {
      const int value = value_of(timing, {direction, part});
      if (value < (part == AxisPart::sync ? 1 : 0))
        refuse_value(name_of(Field{direction, part}), std::to_string(value));
    }
  }
  if (timing.pixel_clock_khz < 1 || timing.pixel_clock_khz > kMostClockHz / 1000) {
    refuse_value("pixel clock", mhz_text(timing.pixel_clock_khz));
  }
}

void run_new(const Arguments& arguments, Session& session) {
  const FormulaRequest request = parse_request(arguments[kSizeArgument]);
  const std::string name = arguments.value("--formula").value_or("cvt");
  const Formula& formula =
      *std::find_if(formulas().begin(), formulas().end(), [&](const Formula& row) { return row.name == name; });
  const std::string output = arguments.value("--output").value_or("-");
  const std::string mode =
      fmt::format("{}x{} at {} Hz", request.width, request.height, decimal_text(request.refresh_millihertz, 3));
  const Timing timing = formula.timing(request);
  refuse_unusable(timing, formula, mode);

  Datasheet sheet = datasheet_of(timing);
  sheet.name = fmt::format("{} {}x{}", formula.name, request.width, request.height);
  sheet.source = fmt::format("A formula, not a datasheet ({}, for {})", formula.title, mode);
  work_out(sheet, {}, session.findings);
  const std::string heading = fmt::format(
      "These values come from a formula, not from a datasheet: a panel may not accept them.\n"
      "Replace them with the datasheet's, then check the file with 'dtdgen compute'.\n"
      "As written they give {}.",
      summary_of(timing));
  session.write_panel(output, write_datasheet(sheet, {.heading = heading, .explain = true}));
  if (output != "-") {
    session.text = fmt::format("Wrote {}: {}, by formula ({})\n", printable(output), summary_of(timing), formula.title);
  }
}

}  // namespace

Command new_command() {
  Option formula{"--formula", "F", "The formula; cvt when absent"};
  for (const Formula& row : formulas()) formula.choices.emplace_back(row.name);
  return {"new",
          "Write a commented panel file to start from, with a timing by formula",
          {{std::string(kSizeArgument), "", "The active size and the refresh, which is 60 Hz when absent"},
           formula,
           {"-o,--output", "OUT", "The panel file to write; standard output when absent"}},
          {"dtdgen new 480x800", "dtdgen new 1366x768@50 --formula cvt-rb -o start.yaml"},
          run_new};
}

}  // namespace dtdgen
