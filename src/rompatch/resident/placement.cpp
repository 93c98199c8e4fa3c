#include "rompatch/resident/placement.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rompatch/resident/code.hpp"
#include "rompatch/resident/room.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr int kLargestHostPanel = 4096;

std::optional<ResidentCode> code_in(const Target& target) {
  return target.rom != nullptr ? find_resident_code(target.image.bytes, *target.rom) : std::nullopt;
}

void require_video_bios(const Target& target, std::string_view flag) {
  if (target.rom != nullptr && target.rom->is_x86()) return;
  refuse("option-not-applicable", {target.image.file},
         fmt::format("{} adds code to a video BIOS, and this panel table lies in none", flag),
         "patch the board's video ROM with it, and this file without it");
}

// Makes the ROM's jump to POST and its tail from `tail` on those of `rom`.
void add_resident_edits(const Target& target, ByteView rom, std::size_t tail, Plan& plan) {
  const auto take = [&](std::size_t at, std::size_t size, const char* meaning) {
    add_edit(plan.edits, target.image.bytes, target.rom->offset + at, rom.subspan(at, size), meaning);
  };
  take(kPostJumpAt + 1, 2, "jump to POST");
  take(tail, rom.size() - 1 - tail, "portrait-boot code");
  plan.frees_last_byte = true;
}

ResidentCode entry_points_of(const Target& target, ByteView rom) {
  const auto post = near_jump_target(rom, kPostJumpAt);
  const auto int10 = near_jump_target(rom, kInt10JumpAt);
  if (post && int10 && rom.size() <= kLongestHostRom) return {.stock_post = *post, .stock_int10 = *int10};
  std::string why =
      fmt::format("the ROM has other entry points than Intel's stock ones: there is no near jump at {:#x}",
                  post ? kInt10JumpAt : kPostJumpAt);
  if (rom.size() > kLongestHostRom)
    why = fmt::format("the ROM has {} bytes; the code can be added to one of at most {}", rom.size(), kLongestHostRom);
  refuse("portrait-boot-entry", {target.image.file}, why,
         "take the ROM from the flash chip, not from memory; or " + std::string(kOptionRomAdvice));
}

// Chooses the build, and puts it at the end of the ROM.
void place_in_tail(const Target& target, const Plan& plan, ResidentCode& code) {
  const std::size_t last = target.rom->offset + target.rom->length - 1;
  const std::size_t free = std::min(free_tail(target.image, *target.rom), last - std::min(plan.end, last));
  if (code.logo) {
    code.build = ResidentBuild::splash;
  } else if (free < size_of(ResidentBuild::full) + kLeastGap) {
    code.build = ResidentBuild::small;
  }
  code.size = size_of(code.build) + (code.logo ? code.logo->size() : 0);
  if (free < code.size + kLeastGap) {
    refuse("no-room", {target.image.file},
           fmt::format("the ROM ends in {} free bytes; the portrait-boot code needs {}", free, code.size + kLeastGap),
           std::string(kOptionRomAdvice));
  }
  code.offset = target.rom->length - 1 - code.size;
}

// A mode and its two deeper ones, at kResidentDepths. Intel's ROMs give 32 bits for VESA's 24.
std::array<int, 3> numbers_of(const VesaMode& mode) {
  const int shallow = parse_mode(fmt::format("{}x{}", mode.width, mode.height)).value().mode.value().number;
  const int deeper = 0x111 + (shallow - 0x101) / 2 * 3;
  return {shallow, deeper, deeper + 1};
}

std::vector<NamedValue> terms_of(const Target& target, const ResidentCode& code) {
  if (!code.logo) {
    return {{"picture", "centred both ways by the added code, in the native timing"},
            {"lock", "INT 10h 5F70h; the system BIOS or a boot loader has to set the mode and make that call"}};
  }
  const PackedLogo& logo = code.logo->packed;
  const std::size_t left = room_for_logo(target.image, *target.rom) - logo.bytes.size();
  return {{"logo", fmt::format("{}, in {} bytes; {} of room left in the ROM", name_of(logo), logo.bytes.size(),
                               counted(static_cast<long long>(left), "byte"))},
          {"lock", "from the start of the boot until the OS driver starts; hold Shift at boot to skip the logo"}};
}

void describe_in_plan(const Target& target, const ResidentCode& code, Plan& plan) {
  const std::string summary =
      fmt::format("{} bytes of code{} at {:#x}", code.size, code.logo ? " and logo" : "", code.offset);
  for (NamedValue& term : terms_of(target, code)) plan.terms.push_back(std::move(term));
  plan.intended.push_back({"Portrait boot", fields_of(code), summary});
  plan.read = [table = std::move(plan.read), rom = *target.rom, count = plan.intended.size()](ByteView file) {
    std::vector<NamedFields> groups = table(file);
    groups.resize(count);
    if (const auto found = find_resident_code(file, rom)) groups.back().fields = fields_of(*found);
    return groups;
  };
}

}  // namespace

void ask_for_portrait_boot(Datasheet& sheet) {
  sheet.centre_pan = sheet.centre_pan.value_or(CentrePanRequest{});
  sheet.centre_pan->pixel_clock_hz = {};
}

PatchOptions options_under_resident_code(const Target& target, PatchOptions options) {
  require_video_bios(target, "--portrait-boot");
  options = under_resident_code(options);
  if (const auto old = code_in(target)) options.replaced_mode = old->oem_modes[0];
  return options;
}

std::size_t require_room_for_logo(const Target& target) {
  require_video_bios(target, "--splash");
  if (target.kind() != kForVbt.kind) {
    refuse("option-not-applicable", {target.image.file},
           fmt::format("--splash is for {}, but the target is the {}", kForVbt.title, target.title()), "leave it out");
  }
  entry_points_of(target, stock_bytes(target.image, *target.rom));
  const std::size_t room = room_for_logo(target.image, *target.rom);
  if (room >= kLeastLogoRoom) return room;
  refuse("no-room", {target.image.file},
         fmt::format("the ROM ends in {} free bytes; the code that draws a logo takes {}, and the logo at least {}",
                     free_tail(target.image, *target.rom), splash_overhead(), kLeastLogoRoom),
         std::string(kOptionRomAdvice));
}

void plan_resident_code(const Target& target, const Panel& panel, const PackedLogo* logo, Plan& plan,
                        Findings& findings) {
  const VesaMode mode = panel.centre_pan.value().mode;
  if (std::max(panel.native.horizontal.active, panel.native.vertical.active) > kLargestHostPanel) {
    refuse("option-not-applicable", {target.image.file},
           fmt::format("--portrait-boot takes a panel of at most {} pixels a side", kLargestHostPanel));
  }
  Bytes rom = stock_bytes(target.image, *target.rom);
  ResidentCode code = entry_points_of(target, rom);
  const int oem = plan.added_mode.value();
  code.modes = numbers_of(mode);
  code.oem_modes = {oem, oem + 1, oem + 2};
  code.width = mode.width;
  code.height = mode.height;
  code.layout = lay_out_picture(panel.native, mode);
  if (logo != nullptr) code.logo = StoredLogo{*logo, active_size(panel.native), oem};
  place_in_tail(target, plan, code);
  write_resident_code(code, rom);

  const auto old = code_in(target);
  add_resident_edits(target, rom, old ? std::min(old->offset, code.offset) : code.offset, plan);
  describe_in_plan(target, code, plan);
  plan.centred_mode = mode;
  if (code.is_small()) {
    findings.warning("portrait-boot-small", {target.image.file},
                     fmt::format("the ROM has room only for the small build of the code, which {}", kSmallBuildLimits));
  }
  if (old && old->logo && !code.logo) {
    findings.warning("splash-removed", {target.image.file},
                     "the ROM's boot logo is taken out with the code that drew it",
                     "--splash, in place of --portrait-boot, writes a logo again");
  }
}

void drop_stale_resident_code(const Target& target, const Panel& panel, Plan& plan, Findings& findings) {
  const auto old = code_in(target);
  if (!old) return;
  plan.frees_last_byte = true;
  const auto has_size = [&](const ParsedVbt& vbt) {
    return std::ranges::any_of(vbt.panels.oem_modes, [&](const OemMode& mode) {
      return mode.first_vesa_number() == old->oem_modes[0] && target.rom->contains(mode.offset) &&
             mode.resolution == active_size(panel.native);
    });
  };
  if (!plan.hint && std::ranges::any_of(target.image.vbts, has_size)) {
    check_resident_code(target.image.bytes, *target.rom, target.image.file, findings);
    return;
  }
  add_resident_edits(target, stock_bytes(target.image, *target.rom), old->offset, plan);
  findings.warning(
      "portrait-boot-removed", {target.image.file},
      fmt::format("the ROM's portrait-boot code is taken out, as it {}",
                  plan.hint ? "would stand in the way of the stock centre-pan" : "was for a panel of another size"),
      fmt::format("{} writes it anew for this panel", old->logo ? "--splash" : "--portrait-boot"));
}

}  // namespace dtdgen
