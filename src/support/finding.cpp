#include "support/finding.hpp"

#include <algorithm>

namespace dtdgen {

std::string_view name_of(Severity severity) {
  switch (severity) {
    case Severity::note:
      return "note";
    case Severity::warning:
      return "warning";
    case Severity::error:
      break;
  }
  return "error";
}

void Findings::add(std::string_view code, Severity severity, Place place, std::string message, std::string help) {
  items.push_back({std::string(code), severity, std::move(place), std::move(message), std::move(help)});
}

void Findings::error(std::string_view code, Place place, std::string message, std::string help) {
  add(code, Severity::error, std::move(place), std::move(message), std::move(help));
}

void Findings::warning(std::string_view code, Place place, std::string message, std::string help) {
  add(code, Severity::warning, std::move(place), std::move(message), std::move(help));
}

void Findings::note(std::string_view code, Place place, std::string message, std::string help) {
  add(code, Severity::note, std::move(place), std::move(message), std::move(help));
}

int Findings::count(Severity severity) const {
  return static_cast<int>(
      std::count_if(items.begin(), items.end(), [&](const Finding& finding) { return finding.severity == severity; }));
}

void Findings::sort_by_position() {
  std::stable_sort(items.begin(), items.end(), [](const Finding& a, const Finding& b) {
    return std::pair(a.place.at.line, a.place.at.column) < std::pair(b.place.at.line, b.place.at.column);
  });
}

void refuse(std::string_view code, Place place, std::string message, std::string help) {
  throw Failure(Failure::Kind::refused,
                {std::string(code), Severity::error, std::move(place), std::move(message), std::move(help)});
}

void cannot_run(std::string_view code, Place place, std::string message, std::string help) {
  throw Failure(Failure::Kind::unusable,
                {std::string(code), Severity::error, std::move(place), std::move(message), std::move(help)});
}

}  // namespace dtdgen
