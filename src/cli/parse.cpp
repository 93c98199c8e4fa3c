#include "cli/parse.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/commands.hpp"
#include "support/finding.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

void declare(CLI::App& app, const Option& option) {
  CLI::Option* declared = nullptr;
  if (option.is_flag()) {
    declared = app.add_flag(option.names, option.help)->disable_flag_override();
  } else {
    declared = app.add_option(option.names, CLI::callback_t(), option.full_help())->type_name(option.value);
    declared->required(option.is_positional() ? !option.is_optional : option.is_required);
    if (option.is_repeated) declared->expected(1, -1)->allow_extra_args();
  }
  if (!option.group.empty()) declared->group(option.group);
}

void check_choice(const Option& option, const std::string& value) {
  if (value.empty() && !option.is_flag()) cannot_run("usage", {}, fmt::format("{} is empty", option.name()));
  if (option.choices.empty() || std::count(option.choices.begin(), option.choices.end(), value) > 0) return;
  if (option.also_takes != nullptr && option.also_takes(value)) return;
  cannot_run("usage", {},
             fmt::format("{} is {}; it must be one of {}", option.name(), quote(value), join(option.choices, ", ")));
}

Arguments arguments_of(const CLI::App& app, const Command& command) {
  Arguments arguments;
  for (const Option& option : command.options) {
    const std::vector<std::string>& values = app.get_option(option.name())->results();
    if (values.size() > 1 && !option.is_repeated && !option.is_flag()) {
      cannot_run("usage", {}, fmt::format("{} is given more than once", option.name()));
    }
    for (const std::string& value : values) {
      check_choice(option, value);
      arguments.given.emplace_back(option.name(), value);
    }
  }
  return arguments;
}

[[noreturn]] void reject_command(std::span<const char* const> argv, std::span<const Command> commands) {
  std::vector<std::string_view> names;
  for (const Command& command : commands) names.emplace_back(command.name);
  if (argv.size() < 2) cannot_run("usage", {}, "no command is given", "'dtdgen --help' lists the commands");
  const std::string_view nearest = nearest_word(argv[1], names);
  cannot_run("usage", {},
             fmt::format("{} is not a command{}", quote(argv[1]),
                         nearest.empty() ? "" : fmt::format("; did you mean '{}'?", nearest)),
             "'dtdgen --help' lists the commands");
}

}  // namespace

Invocation parse_command_line(std::span<const char* const> argv, std::span<const Command> commands) {
  CLI::App app(std::string(kTagline), "dtdgen");
  app.allow_windows_style_options(false);  // on Windows too, /name is a path
  app.set_version_flag("--version", fmt::format("dtdgen {}", version()));
  app.footer("'dtdgen COMMAND --help' shows a command's options and examples.");
  const Command* chosen = nullptr;
  for (const Command& command : commands) {
    if (argv.size() > 1 && command.name == argv[1]) chosen = &command;
  }
  // Declaring options is a good part of the start-up time, so only the chosen command's are.
  for (const Command& command : chosen != nullptr ? std::span(chosen, 1) : commands) {
    CLI::App* subcommand = app.add_subcommand(command.name, command.summary);
    if (chosen == nullptr) continue;
    for (const Option& option : command.options) declare(*subcommand, option);
    subcommand->footer(fmt::format("Examples:\n  {}", join(command.examples, "\n  ")));
  }

  try {
    app.parse(static_cast<int>(argv.size()), argv.data());
  } catch (const CLI::CallForHelp&) {
    return {.text = app.help()};
  } catch (const CLI::CallForVersion& request) {
    return {.text = fmt::format("{}\n", request.what())};
  } catch (const CLI::ParseError& error) {
    if (chosen == nullptr) reject_command(argv, commands);
    cannot_run("usage", {}, error.what(),
               fmt::format("'dtdgen {} --help' shows the options and examples", chosen->name));
  }
  if (chosen == nullptr) reject_command(argv, commands);
  return {chosen, arguments_of(*app.get_subcommand(chosen->name), *chosen)};
}

}  // namespace dtdgen
