// Runs a video ROM through a portrait boot, and records what the panel is sent after each step.
// docs/simulate.md explains the steps; verdict.hpp judges the result.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "emulator/boot/darkness.hpp"
#include "emulator/boot/logo_boot.hpp"
#include "emulator/boot/resident_probe.hpp"
#include "emulator/boot/rom.hpp"
#include "emulator/display/register_log.hpp"
#include "emulator/display/scanout.hpp"
#include "emulator/display/sent_settings.hpp"
#include "emulator/pc/cpu.hpp"
#include "rompatch/resident/splash_rom.hpp"
#include "timing/centre_pan.hpp"

namespace dtdgen::emulator {

// For all steps together: about twenty times what the slowest real ROM needs.
constexpr std::uint64_t kInstructionBudget = 40'000'000;

struct SimulationOptions {
  VesaMode mode = {0x101, 640, 480};  // the splash screen's
  bool trace = false;                 // keep each step's register writes
  std::uint64_t budget = kInstructionBudget;
  BiosAnswers answers = {};
  std::optional<Timing> panel = {};          // that the panel is built for; else it is taken to be what text mode sends
  std::optional<Picture> splash = {};        // of the mode's size; else the test picture is drawn
  Settings settings = {};                    // the panel's, of which an eDP panel shows its lanes and rate
  std::optional<SplashRom> option_rom = {};  // that the system BIOS starts after the video ROM
};

// In the order in which they run.
enum class StepId {
  post,
  text_mode,  // the system BIOS's own mode 03h, since some ROMs set no mode during POST
  vbe_info,
  mode_info,
  set_mode,
  draw,
  lock,
  xp_text_mode,
  xp_logo_mode,
  xp_character,
  xp_clear,
  locked_mode_info,
  unlock,
  last_mode,
};

struct Step {
  StepId id = StepId::post;
  std::string_view name;            // "set-mode", which is stable
  std::string action;               // "INT 10h AX=4F02h BX=0101h"
  std::optional<std::uint16_t> ax;  // what a call returned
  std::optional<Size> vbe_size;     // what a mode query answered, if it calls the mode supported
  PanelState panel;
  std::optional<SentSettings> sent;  // while the panel is lit
  HookCalls hook_calls;
  bool display_changed = false;         // the panel is sent something else, or was interrupted
  std::uint64_t framebuffer_bytes = 0;  // that were written and reached video memory
  std::uint64_t instructions = 0;
  std::vector<RegisterWrite> writes;
  std::uint64_t dropped_writes = 0;  // past kMaxLoggedWrites
};

// Whether the ROM would take its timing from the EDID of a panel that has one.
enum class EdidPreference {
  none,
  in_file,
  set_by_post,  // the file's flag is clear, and the ROM sets it again
};

struct Simulation {
  std::string file;
  std::size_t rom_offset = 0;
  GraphicsDevice device;
  SimulationOptions options;
  std::vector<Step> steps;   // all of them, in the order of StepId, unless the last one stopped
  std::optional<Halt> stop;  // why the last step did not return
  std::optional<DarkCause> dark_cause;
  EdidPreference edid = EdidPreference::none;
  std::uint32_t rom_length = 0;  // that POST left
  std::string move_fault;        // what goes wrong when a PCI 3.0 ROM is told to move, if anything

  std::optional<Picture> drawn;  // empty where the splash mode was refused
  View splash_view;              // after it was drawn
  View locked_view;              // at the end of the locked steps

  std::optional<ResidentCode> resident;
  ProbeResult probe;                  // of that code
  std::optional<LogoBoot> logo_boot;  // where a ROM draws a logo by itself
  bool takes_added_mode = false;      // so that a help line may advise --add-mode
  bool takes_portrait_boot = false;   // and --portrait-boot

  [[nodiscard]] const Step& step(StepId id) const { return steps.at(static_cast<std::size_t>(id)); }
};

// Whatever the ROM does, this returns; a ROM that goes wrong is described by `stop`.
Simulation simulate(const Rom& rom, const SimulationOptions& options);

// Whether the panel is lit after POST and text mode, which is as far as this runs.
bool lights_panel(const Rom& rom, const SimulationOptions& options);

}  // namespace dtdgen::emulator
