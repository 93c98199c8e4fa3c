#include "firmware/patch_firmware.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "firmware/patch_choice.hpp"
#include "firmware/patch_warnings.hpp"
#include "rompatch/resident/placement.hpp"
#include "rompatch/resident/room.hpp"

namespace dtdgen {
namespace {

using PatchOutcome = PatchResult::Outcome;

struct Job {
  const PatchRequest& request;
  const Datasheet& sheet;
  Findings& findings;
  PatchResult& result;
};

// False where the job cannot go on.
bool add_table(Job& job, const TargetPtr& target, const PatchRequest& request, const VideoParts& parts = {}) {
  std::optional<PatchedTable> table = patch_table(target, request, job.sheet, job.findings);
  if (!table) return false;
  table->parts = parts;
  if (job.result.firmware) warn_of_coreboot(*job.result.firmware, *table, job.findings);
  job.result.tables.push_back(std::move(*table));
  if (job.findings.has_errors()) job.result.outcome = PatchOutcome::failed;
  return !job.findings.has_errors();
}

// Writes one table where it lies, and none of the checksums around it.
void patch_in_place(Job& job, const TargetPtr& target) {
  if (!add_table(job, target, job.request)) return;
  job.result.file = job.result.tables.back().patch.result;
  job.result.outcome = PatchOutcome::successful;
}

void patch_plain_file(Job& job, Image image) {
  job.result.plain_image = std::make_unique<const Image>(std::move(image));
  patch_in_place(job, choose_target(*job.result.plain_image, job.request.place.table));
}

void patch_without_repack(Job& job, const Firmware& firmware) {
  job.result.plain_image = std::make_unique<const Image>(firmware.plain_image());
  warn_of_unread(firmware, job.findings);
  const auto [target, part] = choose_uncompressed_table(firmware, *job.result.plain_image, job.request.place);
  warn_of_copies_left(firmware, {part}, "--repack patches every copy, and corrects the image's checksums",
                      job.findings);
  if (part != nullptr) warn_of_guard(firmware, *part, job.findings);
  patch_in_place(job, target);
}

void patch_and_repack(Job& job, const Firmware& firmware, const flash::Progress& progress) {
  job.result.is_repack = true;
  warn_of_unread(firmware, job.findings);
  const VideoParts copies = choose_copies(firmware, job.request);
  const bool has_rom = std::ranges::any_of(copies, &VideoPart::is_rom);
  for (const VideoParts& identical : group_identical(copies)) {
    const VideoPart& part = *identical.front();
    const PatchRequest request = has_rom && part.is_standalone_vbt() ? for_vbt_beside_rom(job.request) : job.request;
    const bool has_passed = add_table(job, choose_target(part.image, request.place.table), request, identical);
    merge_repeated_findings(firmware, job.findings);
    if (!has_passed) return;
  }
  warn_of_copies_left(firmware, copies, "without --part, every copy is patched", job.findings);

  std::vector<flash::Change> changes;
  for (const PatchedTable& table : job.result.tables) {
    for (const VideoPart* part : table.parts) changes.push_back({part->holder, part->image.bytes, table.patch.result});
  }
  flash::Repack repack = flash::repack(firmware.tree, changes, progress);
  if (std::ranges::any_of(repack.resized, &flash::ResizedModule::has_moved)) {
    const Firmware repacked(repack.image, firmware.tree.file);
    for (const PatchedTable& table : job.result.tables) warn_of_new_numbers(repacked, table, job.findings);
  }
  job.result.file = std::move(repack.image);
  job.result.repack = std::move(repack);
  job.result.outcome = PatchOutcome::successful;
}

// Adds to the refusal of a repack what only the whole firmware can tell.
void add_advice(const Firmware& firmware, Finding& refusal) {
  if (refusal.code == "repack-no-room" && parts_with_tables(firmware).size() > 1)
    refusal.help += "\nor leave that copy out, with --part";
  if (refusal.code != "no-panel-table" || !refusal.help.empty()) return;
  for (const VideoPart& part : firmware.parts()) {
    if (refusal.place.file == part.image.file && part.obstacle)
      refusal.help = "nor could it be written back: " + part.obstacle->cause;
  }
}

// A ROM or a VBT by itself has nothing around it to repack.
bool is_standalone(const Firmware& firmware) {
  if (firmware.parts().empty()) return find_targets(firmware.plain_image()).empty();
  const ByteView first = firmware.parts().front().image.bytes;
  if (first.data() != firmware.bytes().data()) return false;
  return std::ranges::all_of(firmware.bytes().subspan(first.size()),
                             [](std::uint8_t byte) { return byte == 0 || byte == 0xff; });
}

// For an image that is past the limits of what dtdgen unpacks. A ROM or a VBT that is not compressed can still be
// patched.
bool patch_unread_image(Job& job, Image image, const Finding& cause) {
  if (job.request.repacks || !job.request.place.parts.empty()) return false;
  if (!job.request.place.table.at)
    std::erase_if(image.tables, [&](const IegdTable& table) { return image.rom_around(table.offset) == nullptr; });
  if (find_targets(image).empty()) return false;
  job.findings.warning("flash-unread", {image.file}, cause.message, "compressed copies are not looked for");
  patch_plain_file(job, std::move(image));
  return true;
}

void run_job(Job& job, ByteView bytes, const std::string& file, const flash::Progress& progress) {
  try {
    auto read = std::make_unique<const Firmware>(bytes, file);
    if (read->is_flash()) static_cast<void>(read->parts());
    job.result.firmware = std::move(read);
  } catch (const Failure& failure) {
    if (patch_unread_image(job, scan_image(bytes, file), failure.finding)) return;
    throw;
  }
  const Firmware& firmware = *job.result.firmware;
  const bool has_parts = firmware.is_flash() || !job.request.place.parts.empty();
  if (!has_parts && (!job.request.repacks || is_standalone(firmware))) {
    patch_plain_file(job, firmware.plain_image());
    return;
  }
  require_rom_for_code(firmware, job.request);
  if (job.request.repacks) {
    patch_and_repack(job, firmware, progress);
  } else {
    patch_without_repack(job, firmware);
  }
}

// The logo's bytes that may fit where `result` had `missing` too many. The logo is compressed already.
std::optional<std::size_t> room_for_smaller_logo(const PatchResult& result, std::size_t missing) {
  constexpr std::size_t kSpare = 32;  // as other bytes never compress quite alike
  std::size_t tried = 0;
  for (const PatchedTable& table : result.tables) tried = std::max(tried, table.logo_bytes);
  if (missing == 0 || tried < missing + kSpare + kLeastLogoRoom) return std::nullopt;
  return tried - missing - kSpare;
}

// Returns the bytes to try the logo with next, if it was the logo that did not fit the flash image.
std::optional<std::size_t> try_job(Job& job, ByteView bytes, const std::string& file, const flash::Progress& progress) {
  try {
    run_job(job, bytes, file, progress);
  } catch (Failure& failure) {
    if (failure.kind != Failure::Kind::refused) throw;
    if (job.result.is_repack) add_advice(*job.result.firmware, failure.finding);
    const auto* no_room = dynamic_cast<const flash::NoRoom*>(&failure);
    std::optional<std::size_t> less_room;
    if (no_room != nullptr && job.request.logo) {
      less_room = room_for_smaller_logo(job.result, no_room->missing);
      if (!less_room && no_room->missing > 0)
        failure.finding.message += "; beside the code that draws it, at most a very plain logo has room";
      failure.finding.help = fmt::format("{}\nor {}", kOptionRomAdvice, failure.finding.help);
    }
    job.findings.items.push_back(std::move(failure.finding));
    return less_room;
  }
  return std::nullopt;
}

}  // namespace

PatchResult patch_firmware(ByteView bytes, const std::string& file, const PatchRequest& request, const Datasheet& sheet,
                           Findings& findings, const flash::Progress& progress) {
  constexpr int kMostTries = 4;
  const Findings earlier = findings;
  PatchRequest tried = request;
  for (int tries = 1;; ++tries) {
    PatchResult result;
    Job job{tried, sheet, findings, result};
    const auto less_room = try_job(job, bytes, file, progress);
    if (!less_room || tries == kMostTries) return result;
    tried.most_logo_bytes = less_room;
    findings = earlier;
    findings.note("splash-less-room", {file},
                  fmt::format("the flash image has less room than the ROM, so the logo gets {} bytes", *less_room));
  }
}

}  // namespace dtdgen
