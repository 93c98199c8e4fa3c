#include <algorithm>
#include <new>
#include <span>

#include "cli/commands.hpp"
#include "cli/parse.hpp"
#include "cli/session.hpp"
#include "support/system.hpp"

namespace dtdgen {
namespace {

// Looked for before parsing, so that bad usage is answered in JSON too.
bool asks_for_json(std::span<const char* const> argv) {
  std::string_view earlier;
  for (const std::string_view word : argv) {
    if (word == "--format=json" || (earlier == "--format" && word == "json")) return true;
    earlier = word;
  }
  return false;
}

int run(std::span<const char* const> argv) {
  Session session;
  session.wants_json = asks_for_json(argv);
  try {
    const std::vector<Command> commands = all_commands();
    const Invocation invocation = parse_command_line(argv, commands);
    if (invocation.command != nullptr) {
      invocation.command->run(invocation.arguments, session);
    } else {
      session.wants_json = false;
      session.text = invocation.text;
    }
  } catch (const Stop&) {
    session.status = kRefused;
  } catch (const Failure& failure) {
    session.record(failure);
  } catch (const std::bad_alloc&) {
    session.findings.error("out-of-memory", {}, "there is not enough memory");
    session.status = kUnusable;
  } catch (const std::exception& error) {
    session.findings.error("internal-error", {}, error.what(), "this is a fault in dtdgen; please report it");
  }
  return session.finish();
}

}  // namespace
}  // namespace dtdgen

int main(int argc, char** argv) {
  try {
    const std::vector<std::string> words = dtdgen::os::start(argc, argv);
    std::vector<const char*> arguments(words.size());
    std::ranges::transform(words, arguments.begin(), [](const std::string& word) { return word.c_str(); });
    return dtdgen::run(arguments);
  } catch (...) {
    dtdgen::print_aside("dtdgen: error: the report could not be made [internal-error]\n");
    return dtdgen::kUnusable;
  }
}
