// Linux's struct fb_var_screeninfo (linux/fb.h). The reader also takes struct fb_videomode, whose members have the
// same names.
#include <fmt/core.h>

#include <array>

#include "formats/fbdev.hpp"
#include "formats/format.hpp"
#include "formats/scan/c_text.hpp"
#include "support/text.hpp"

namespace dtdgen {
namespace {

constexpr Constant kFbHsyncHigh = {"FB_SYNC_HOR_HIGH_ACT", 1};
constexpr Constant kFbVsyncHigh = {"FB_SYNC_VERT_HIGH_ACT", 2};
constexpr auto kFbConstants = std::to_array<Constant>({kFbHsyncHigh,
                                                       kFbVsyncHigh,
                                                       {"FB_SYNC_EXT", 4},
                                                       {"FB_SYNC_COMP_HIGH_ACT", 8},
                                                       {"FB_SYNC_BROADCAST", 16},
                                                       {"FB_SYNC_ON_GREEN", 32},
                                                       {"FB_VMODE_NONINTERLACED", 0},
                                                       {"FB_VMODE_INTERLACED", 1},
                                                       {"FB_VMODE_DOUBLE", 2},
                                                       {"FB_VMODE_ODD_FLD_FIRST", 4},
                                                       {"FB_VMODE_YWRAP", 256}});
constexpr auto kFbRefusedModes = std::to_array<NamedFlag>({{1, "interlace"}, {2, "double scan"}});
constexpr auto kFbDroppedSyncs = std::to_array<NamedFlag>(
    {{4, "external sync"}, {8, "composite sync"}, {16, "broadcast timing"}, {32, "sync on green"}});

void read_screeninfo(const Initialiser& initialiser, Candidate& candidate) {
  const MemberReader members{initialiser, kFbConstants, candidate};
  Datasheet& sheet = candidate.sheet;
  if (const auto* clock = initialiser.find("pixclock"); clock != nullptr && clock->value.front().is("KHZ2PICOS") &&
                                                        clock->value.size() > 1 && clock->value.back().is(")")) {
    set_clock_khz(candidate, evaluate(clock->value.subspan(1), {}, "pixclock", sheet.file));
  } else {
    set_clock_period(candidate, members.required("pixclock"));
  }
  set_parts(sheet.horizontal, members.required("xres"), members.optional("right_margin"), members.required("hsync_len"),
            members.optional("left_margin"));
  set_parts(sheet.vertical, members.required("yres"), members.optional("lower_margin"), members.required("vsync_len"),
            members.optional("upper_margin"));
  const Stated sync = members.flags("sync");
  sheet.horizontal.polarity = polarity_if((sync.value & kFbHsyncHigh.value) != 0);
  sheet.vertical.polarity = polarity_if((sync.value & kFbVsyncHigh.value) != 0);
  set_size(candidate, members.optional("width").value, members.optional("height").value);
  check_flags(candidate, members.flags("vmode"), kFbRefusedModes, {});
  check_flags(candidate, sync, {}, kFbDroppedSyncs);
}

}  // namespace

std::string write_fbvar(const Panel& panel, Findings& findings) {
  const auto& [khz, h, v] = panel.native;
  std::string text = fmt::format("{}#include <linux/fb.h>\n\nconst struct fb_var_screeninfo {} = {{\n",
                                 c_comment(heading_of(panel)), c_identifier(panel.sheet.name, "var"));
  const auto member = [&](std::string_view name, const auto& value) {
    text += fmt::format("\t.{} = {},\n", name, value);
  };
  std::vector<std::string> syncs;
  if (h.polarity == Polarity::positive) syncs.emplace_back(kFbHsyncHigh.name);
  if (v.polarity == Polarity::positive) syncs.emplace_back(kFbVsyncHigh.name);
  member("xres", h.active);
  member("yres", v.active);
  member("xres_virtual", h.active);
  member("yres_virtual", v.active);
  member("bits_per_pixel", kFramebufferDepth);
  if (const auto size = panel.sheet.size_mm) {
    member("height", size->height);
    member("width", size->width);
  }
  member("pixclock", period_ps(panel, findings));
  member("left_margin", h.back_porch);
  member("right_margin", h.front_porch);
  member("upper_margin", v.back_porch);
  member("lower_margin", v.front_porch);
  member("hsync_len", h.sync);
  member("vsync_len", v.sync);
  member("sync", syncs.empty() ? "0" : join(syncs, " | "));
  member("vmode", "FB_VMODE_NONINTERLACED");
  return text + "};\n";
}

void read_fbvar(Input& input) {
  read_initialisers(input, "xres", "framebuffer mode", read_screeninfo);
}

}  // namespace dtdgen
