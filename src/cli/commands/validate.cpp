#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <system_error>
#include <thread>
#include <utility>

#include "cli/commands.hpp"
#include "cli/panel_input.hpp"
#include "cli/validation/panel_paths.hpp"
#include "cli/validation/reports.hpp"
#include "support/streams.hpp"

namespace dtdgen {
namespace {

// Files are checked a batch at a time and reported in their order, whichever thread was first.
constexpr std::size_t kBatchFiles = 500;
constexpr int kMostThreads = 256;

std::vector<CheckedFile> check_batch(std::span<const std::string> paths, const PanelRequest& request,
                                     std::size_t threads) {
  std::vector<CheckedFile> files(paths.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < paths.size(); i = next++) files[i] = check_file(paths[i], request);
  };
  std::vector<std::thread> helpers;
  helpers.reserve(threads);
  try {
    while (helpers.size() + 1 < std::min(threads, paths.size())) helpers.emplace_back(work);
  } catch (const std::system_error&) {
    // The threads that did start share the work.
  }
  work();
  for (std::thread& helper : helpers) helper.join();
  return files;
}

// One line on a terminal's standard error, for a run of more than one batch. It is gone when this goes.
class Progress {
 public:
  Progress(std::size_t done, std::size_t total) : is_shown_(total > kBatchFiles && is_terminal(Stream::error)) {
    if (is_shown_) print_aside(fmt::format("\r{} of {} panels checked", done, total));
  }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    if (is_shown_) print_aside("\r                                        \r");
  }

 private:
  bool is_shown_;
};

std::vector<std::string> named_paths(const Arguments& arguments) {
  if (arguments.has("PATH")) return arguments.values("PATH");
  return {panel_or_default(arguments, "PATH")};
}

void run_validate(const Arguments& arguments, Session& session) {
  const PanelRequest request = panel_request(arguments);
  const auto jobs = arguments.number("--jobs", 1, kMostThreads);
  const std::size_t threads = jobs ? static_cast<std::size_t>(*jobs) : os::usable_cores();
  const ReportForm& form = *std::find_if(report_forms().begin(), report_forms().end(), [&](const ReportForm& each) {
    return each.name == arguments.value("--format").value_or("text");
  });
  const PanelPaths paths = find_panel_files(named_paths(arguments));

  session.has_reported = true;
  Tally tally{.is_strict = arguments.has("--strict"), .has_colour = takes_colour(Stream::output)};
  std::string pending = form.head_needs_totals ? "" : form.head(tally);
  const auto report = [&](const CheckedFile& file) {
    pending += form.entry(file, tally);
    tally.add(file);
    if (file.is_unreadable) session.status = kUnusable;
  };
  for (const Failure& failure : paths.failures) {
    report({.path = failure.finding.place.file,
            .findings = {{failure.finding}},
            .is_unreadable = failure.kind == Failure::Kind::unusable});
  }
  NameRegister names;
  for (std::size_t done = 0; done < paths.files.size(); done += kBatchFiles) {
    if (!form.head_needs_totals) print(std::exchange(pending, {}));
    const Progress progress(done, paths.files.size());
    const auto batch = std::span(paths.files).subspan(done, std::min(kBatchFiles, paths.files.size() - done));
    for (CheckedFile& file : check_batch(batch, request, threads)) {
      names.enter(file);
      report(file);
      ++tally.panels;
    }
  }
  if (form.head_needs_totals) print(form.head(tally));
  print(pending);
  print(form.tail(tally));
  if (tally.failed > 0) session.status = std::max(session.status, kRefused);
}

}  // namespace

Command validate_command() {
  Option format{"--format", "FORMAT", "The form of the report"};
  for (const ReportForm& form : report_forms()) format.choices.emplace_back(form.name);
  return {"validate",
          "Check panel files and folders of them, for people or for CI",
          {{.names = "PATH",
            .help = "Panel files, and folders to search for *.yaml and *.yml; by default ./panel.yaml",
            .is_optional = true,
            .is_repeated = true},
           platform_option(),
           {"--strict", "", "Exit 1 on warnings too"},
           format,
           {"-j,--jobs", "N", "The number of threads; by default one for each core"}},
          {"dtdgen validate panels", "dtdgen validate panel.yaml --platform gm45 --format sarif"},
          run_validate};
}

}  // namespace dtdgen
