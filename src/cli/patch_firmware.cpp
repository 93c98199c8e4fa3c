#include "cli/patch_firmware.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/part_choice.hpp"
#include "cli/reports/flash_report.hpp"
#include "cli/reports/patch_report.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

// One line on a terminal, for a module that takes seconds. It is wiped when the work ends.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (width_ > 0) print_aside("\r" + std::string(width_, ' ') + "\r");
  }

  void show(const flash::Module& module, double share) {
    if (!is_terminal_ || module.content.size() < kMiB / 2) return;
    const std::string line = fmt::format("Packing {} KiB with {}: {:3.0f}%", module.content.size() / 1024,
                                         flash::name_of(module.codec), 100 * share);
    width_ = std::max(width_, line.size());
    print_aside(fmt::format("\r{:<{}}", line, width_));
  }

 private:
  const bool is_terminal_ = isatty(STDERR_FILENO) != 0;
  std::size_t width_ = 0;
};

// Each copy has its say on the same panel; what several say alike is kept once.
void merge_findings(const Firmware& firmware, Findings& findings) {
  std::vector<Finding> merged;
  for (Finding& finding : findings.items) {
    const auto same = std::ranges::find_if(merged, [&](const Finding& earlier) {
      return earlier.code == finding.code && earlier.message == finding.message && earlier.help == finding.help;
    });
    if (same == merged.end()) {
      merged.push_back(std::move(finding));
    } else if (same->place.file != finding.place.file) {
      same->place.file = firmware.tree.file;
    }
  }
  findings.items = std::move(merged);
}

void warn_of_copies_left(const Firmware& firmware, const VideoParts& patched, std::string_view help,
                         Findings& findings) {
  VideoParts left = all_parts(firmware);
  std::erase_if(left, [&](const VideoPart* part) {
    return std::ranges::count(patched, part) > 0 || (!part->has_table && part->vbt() == nullptr);
  });
  if (left.empty()) return;
  const bool has_tables = std::ranges::any_of(left, &VideoPart::has_table);
  findings.warning("copies-left", {firmware.tree.file},
                   fmt::format("{} {} not patched, and the board may use {}", numbers_of(left),
                               left.size() == 1 ? "is" : "are", left.size() == 1 ? "it" : "one of them"),
                   fmt::format("{}:\n{}", has_tables ? help : "there is no usable panel table in", list_of(left)));
}

[[noreturn]] void refuse_packed(const Firmware& firmware, const VideoParts& parts) {
  const std::optional<flash::Obstacle>& obstacle = parts.front()->obstacle;
  const bool is_writable = std::ranges::any_of(parts, [](const VideoPart* part) { return !part->obstacle; });
  const std::string help = is_writable || !obstacle
                               ? "add --repack"
                               : fmt::format("--repack would refuse, since {}\n{}", obstacle->cause, flash::kWayOut);
  refuse("repack-needed", {firmware.tree.file},
         fmt::format("the panel table lies packed in this {}, in {}", kind_of(firmware), numbers_of(parts)),
         fmt::format("{}\n{}", help, list_of(parts)));
}

std::optional<Bytes> patch_image(const Image& image, const PatchRequest& request, const Datasheet& sheet,
                                 Session& session) {
  std::optional<PatchedTable> table = patch_table(image, request, sheet, session);
  if (!table) return std::nullopt;
  if (session.wants_json) {
    add_patch_json(session.json(), *table->target, table->panel, table->patch);
  } else {
    session.text = patch_text(*table->target, table->panel, table->patch) + table->verdict;
  }
  return std::move(table->patch.result);
}

// Without --repack, only a table that is not packed is written, and none of the image's sums.
std::optional<Bytes> patch_as_it_lies(const Firmware& firmware, const Arguments& arguments, PatchRequest request,
                                      const Datasheet& sheet, Session& session) {
  const Image image = firmware.plain_image();
  const auto offset_of = [&](const VideoPart& part) { return flash::offset_in(image.bytes, part.image.bytes); };
  warn_of_unread(firmware, session.findings);
  if (const VideoParts named = named_parts(firmware, arguments); !named.empty()) {
    if (named.front()->packed_in() != nullptr) refuse_packed(firmware, named);
    request.choice.at = offset_of(*named.front()) + choose_target(named.front()->image, request.choice)->offset;
  } else if (!request.choice.at && find_targets(image).empty()) {
    const VideoParts packed = parts_with_tables(firmware);
    packed.empty() ? refuse_without_table(firmware) : refuse_packed(firmware, packed);
  }

  // Of several that are not packed, patch_image() has the user choose.
  const bool is_chosen = request.choice.at || find_targets(image).size() == 1;
  const std::size_t at = is_chosen ? choose_target(image, request.choice)->offset : 0;
  VideoParts patched = all_parts(firmware);
  std::erase_if(patched, [&](const VideoPart* part) {
    return part->packed_in() != nullptr || (is_chosen && at - offset_of(*part) >= part->image.bytes.size());
  });
  warn_of_copies_left(firmware, patched, "--repack patches every copy, and corrects the image's sums",
                      session.findings);
  const auto obstacle = patched.size() != 1 ? std::nullopt : patched.front()->obstacle;
  if (obstacle && obstacle->kind == flash::Obstacle::Kind::guarded) {
    session.findings.warning("container-guarded", {image.file},
                             fmt::format("{}, and the patched image may no longer pass that check", obstacle->cause),
                             fmt::format("do not flash this; {}", flash::kWayOut));
  }
  return patch_image(image, request, sheet, session);
}

VideoParts copies_to_repack(const Firmware& firmware, const Arguments& arguments, Findings& findings) {
  warn_of_unread(firmware, findings);
  VideoParts copies = named_parts(firmware, arguments, true);
  if (copies.empty()) copies = parts_with_tables(firmware);
  if (copies.empty()) refuse_without_table(firmware);
  VideoParts writable = parts_with_tables(firmware);
  std::erase_if(writable, [](const VideoPart* part) { return part->obstacle.has_value(); });
  // Where nothing can be written, there is nothing to choose either.
  if (!arguments.has("--part") && !writable.empty())
    require_copies(firmware, copies, "choose with --part, which takes several as 0,2");
  for (const VideoPart* copy : copies) {
    if (!copy->obstacle) continue;
    flash::refuse_to_write(
        firmware.tree.file, fmt::format("part {} ({})", copy->number, name_of(*copy)), *copy->obstacle,
        std::string(flash::kWayOut) + (writable.empty() ? "" : "\nor patch only:\n" + list_of(writable)));
  }
  return copies;
}

struct PatchedCopies {
  VideoParts parts;  // with the same bytes
  PatchedTable table;
};

// What is said of the last of these. Changes that read as those of the first are not shown again.
void report_copies(const Firmware& firmware, const std::vector<PatchedCopies>& patched, Session& session) {
  const PatchedCopies& first = patched.front();
  const PatchedCopies& copies = patched.back();
  const auto& [target, panel, patch, verdict] = copies.table;
  if (!session.wants_json) {
    if (session.text.empty())
      session.text =
          fmt::format("Image       {}: {}\n{}", printable(firmware.tree.file), kind_of(firmware), panel_line(panel));
    session.text += "\n";
    for (const VideoPart* part : copies.parts)
      session.text += fmt::format("== Part {:<3} {}\n", part->number, place_of(*part));
    std::string changes = changes_text(panel, patch);
    if (&copies != &first && changes == changes_text(first.table.panel, first.table.patch))
      changes = fmt::format("Changes     as in {}\n", numbers_of(first.parts));
    session.text += fmt::format("Table       {}\n{}{}{}", name_of(*target), changes, edits_text(patch), verdict);
    return;
  }
  Json& json = session.json();
  Json own = {{"verify", verdict.empty() ? Json() : json["verify"]}};
  add_patch_json(own, *target, panel, patch);
  if (json["parts"].empty()) add_patch_json(json, *target, panel, patch);
  json["image"] = firmware.tree.file;
  for (const char* shared : {"image", "panel"}) own.erase(shared);
  for (const VideoPart* part : copies.parts) json["parts"].emplace_back(json_of(*part)).update(own);
}

std::optional<Bytes> repack_copies(const Firmware& firmware, const Arguments& arguments, const PatchRequest& request,
                                   const Datasheet& sheet, Session& session) {
  session.json().update({{"family", family_json(firmware)}, {"parts", Json::array()}, {"repack", nullptr}});
  const VideoParts parts = copies_to_repack(firmware, arguments, session.findings);
  const bool has_rom = std::ranges::any_of(parts, [](const VideoPart* part) { return part->rom() != nullptr; });
  std::vector<PatchedCopies> patched;
  for (const VideoParts& identical : group_identical(parts)) {
    const VideoPart& part = *identical.front();
    const bool is_beside_rom = has_rom && part.rom() == nullptr;
    auto table = patch_table(part.image, is_beside_rom ? request_without_code(arguments) : request, sheet, session);
    merge_findings(firmware, session.findings);
    if (!table) return std::nullopt;
    patched.push_back({identical, std::move(*table)});
    report_copies(firmware, patched, session);
    if (session.findings.has_errors()) return Bytes();
  }
  warn_of_copies_left(firmware, parts, "without --part, every copy is patched", session.findings);

  std::vector<flash::Change> changes;
  for (const auto& [identical, table] : patched) {
    for (const VideoPart* part : identical) changes.push_back({part->holder, part->image.bytes, table.patch.result});
  }
  ProgressLine line;
  flash::Repack repack =
      flash::repack(firmware.tree, changes, [&](auto& module, double share) { line.show(module, share); });
  session.json()["repack"] = json_of(repack);
  session.text += text_of(repack);
  return std::move(repack.image);
}

void add_advice(const Firmware& firmware, Finding& refusal) {
  if (refusal.code == "repack-no-room" && parts_with_tables(firmware).size() > 1)
    refusal.help += "\nor leave that copy out, with --part";
  for (const VideoPart& part : firmware.parts()) {
    if (refusal.code == "no-panel-table" && refusal.help.empty() && refusal.place.file == part.image.file &&
        part.obstacle)
      refusal.help = "nor could it be written back: " + part.obstacle->cause;
  }
}

// A ROM or a VBT by itself has nothing around it to repack.
bool is_loose(const Firmware& firmware) {
  if (firmware.parts().empty()) return find_targets(firmware.plain_image()).empty();
  const ByteView file = firmware.tree.root().content;
  const ByteView first = firmware.parts().front().image.bytes;
  const ByteView rest = file.subspan(first.size());
  return first.data() == file.data() &&
         std::ranges::all_of(rest, [](std::uint8_t byte) { return byte == 0 || byte == 0xff; });
}

}  // namespace

std::optional<Bytes> patch_firmware(ByteView bytes, const std::string& file, const Arguments& arguments,
                                    const PatchRequest& request, const Datasheet& sheet, Session& session) {
  const bool is_plain = !arguments.has("--repack") && !arguments.has("--part");
  std::optional<Firmware> firmware;
  try {
    firmware.emplace(bytes, file);
    if (firmware->is_flash()) static_cast<void>(firmware->parts());
  } catch (const Failure& failure) {
    // A table that is not packed can be patched however large the rest is.
    const Image image = scan_image(bytes, file);
    if (!is_plain || find_targets(image).empty()) throw;
    session.findings.warning("flash-unread", {file}, failure.finding.message, "packed copies are not looked for");
    return patch_image(image, request, sheet, session);
  }
  if (!firmware->is_flash() && !arguments.has("--part") && (is_plain || is_loose(*firmware)))
    return patch_image(firmware->plain_image(), request, sheet, session);
  if (!arguments.has("--repack")) return patch_as_it_lies(*firmware, arguments, request, sheet, session);
  try {
    return repack_copies(*firmware, arguments, request, sheet, session);
  } catch (Failure& failure) {
    session.text.clear();
    add_advice(*firmware, failure.finding);
    throw;
  }
}

}  // namespace dtdgen
