#include "rompatch/patch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "rompatch/resident/placement.hpp"

namespace dtdgen {
namespace {

void add_rom_checksum(const Image& image, const OptionRom& rom, Plan& plan, Findings& findings) {
  const std::size_t last = rom.offset + rom.length - 1;
  if (plan.end > last) {
    refuse("no-room", {image.file},
           fmt::format("the panel table reaches the end of the ROM at {:#x}, so no byte is free for its checksum",
                       rom.offset));
  }
  if (!ends_in_padding(image.bytes, rom) && !plan.frees_last_byte) {
    findings.warning(
        "rom-no-padding", {image.file},
        fmt::format(
            "the ROM does not end in padding; its last byte, at {:#x}, is taken to be its checksum all the same", last),
        "most ROMs leave it free; make sure that this one's code does not use that byte");
  }
  add_checksum(plan.edits, image.bytes, rom.offset, rom.length, last, "ROM checksum");
}

// Whether the file is more than the target's own ROM (with its further images and padding) or VBT.
bool lies_in_container(const Image& image, const Target& target) {
  if (target.rom == nullptr) return target.offset != 0;
  return !target.rom->is_x86() || image.roms.front().offset != 0;
}

[[noreturn]] void refuse_flag(const Target& target, std::string_view flag, const FlagScope& scope) {
  refuse("option-not-applicable", {target.image.file},
         fmt::format("{} is for {}, but the target is the {}", flag, scope.title, target.title()), "leave it out");
}

[[noreturn]] void refuse_result(const Image& image, const std::string& difference) {
  refuse("read-back-mismatch", {image.file}, "the patched image does not read back as planned: " + difference,
         "nothing was written; this is a fault in dtdgen, please report it");
}

// Empty where the summaries do not show what changes.
std::string summary_of_change(const NamedFields& before, const NamedFields& after) {
  if (after.summary.empty() || after.summary == before.summary) return {};
  return before.summary.empty() ? after.summary : fmt::format("{} -> {}", before.summary, after.summary);
}

std::vector<FieldGroup> read_back(const Image& image, const Target& target, const Plan& plan, ByteView result) {
  const std::vector<NamedFields> before = plan.read(image.bytes);
  const std::vector<NamedFields> after = plan.read(result);
  std::vector<FieldGroup> changes;
  for (std::size_t i = 0; i < plan.intended.size(); ++i) {
    const NamedFields& intended = plan.intended[i];
    for (const Comparison& row : compare(after.at(i).fields, intended.fields)) {
      if (row.differs())
        refuse_result(image, fmt::format("{}: {} is {}, not {}", intended.title, row.name, row.left, row.right));
    }
    changes.push_back(
        {intended.title, compare(before.at(i).fields, after[i].fields), summary_of_change(before.at(i), intended)});
  }
  for (const SummedRange& range : plan.sums) {
    if (byte_sum(slice(result, range.offset, resized(range.offset, range.size, plan.edits))) != 0)
      refuse_result(image, fmt::format("the {}'s checksum is wrong", range.name));
  }
  if (target.rom != nullptr) {
    const auto rom = parse_option_rom(result, target.rom->offset);
    if (!rom || rom->sum != 0) refuse_result(image, "the ROM's checksum is wrong");
  }
  return changes;
}

}  // namespace

void fit_datasheet(Datasheet& sheet, const Target& target, const PatchOptions& options, Findings& findings) {
  for (const PatchFlag& flag : kPatchFlags) {
    const bool applies = flag.scope.kind.empty() || flag.scope.kind == target.kind();
    if (options.*flag.member && !applies) refuse_flag(target, flag.name, flag.scope);
  }
  if (options.port && target.kind() != kForVbt.kind) refuse_flag(target, "--port", kForVbt);
  if (options.native_only) sheet.centre_pan.reset();
  if (options.portrait_boot) ask_for_portrait_boot(sheet);
  target.fit(sheet, options, findings);
}

std::optional<Patch> make_patch(const Target& target, const Panel& panel, const PatchOptions& options,
                                Findings& findings) {
  const Image& image = target.image;
  if (target.rom != nullptr) check_rom(*target.rom, image.file, findings);
  auto plan =
      target.plan(panel, options.portrait_boot ? options_under_resident_code(target, options) : options, findings);
  if (!plan) return std::nullopt;
  if (options.portrait_boot) {
    plan_resident_code(target, panel, options.logo.get(), *plan, findings);
  } else {
    drop_stale_resident_code(target, panel, *plan, findings);
  }
  if (target.rom != nullptr && target.rom->is_x86()) add_rom_checksum(image, *target.rom, *plan, findings);
  if (lies_in_container(image, target)) {
    findings.warning(
        "container-not-updated", {image.file},
        "the panel table lies inside a larger image, whose own checksums, hashes and signatures are not updated",
        "--repack corrects the checksums of the families that dtdgen knows; for another, patch the extracted file and "
        "put it "
        "back with the vendor's tool");
  }
  Bytes result = apply_edits(image.bytes, plan->edits);
  std::vector<FieldGroup> changes = read_back(image, target, *plan, result);
  return Patch{std::move(*plan), std::move(changes), std::move(result)};
}

}  // namespace dtdgen
