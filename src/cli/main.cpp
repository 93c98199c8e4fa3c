#include <csignal>
#include <new>
#include <span>

#include "cli/commands.hpp"
#include "cli/parse.hpp"
#include "cli/session.hpp"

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
  // A closed pipe or a file-size limit is then a failed write like any other: reported, and cleaned up after.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return dtdgen::run({argv, static_cast<std::size_t>(argc)});
  } catch (...) {
    dtdgen::print_aside("dtdgen: error: the report could not be made [internal-error]\n");
    return dtdgen::kUnusable;
  }
}
