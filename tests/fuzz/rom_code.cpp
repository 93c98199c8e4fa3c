// Runs any bytes as a ROM, entered at offset 3, and judges the result. The reference ROM is a good seed.
#include <cstddef>
#include <cstdint>

#include "emulator/boot/verdict.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dtdgen;
  constexpr std::uint64_t kBudget = 100'000;  // enough for the reference ROM to reach the last step
  constexpr Timing kPanel = {23760, {480, 101, 8, 11}, {640, 18, 2, 0}};

  const emulator::Rom rom{"fuzzed", 0, {data, size}, {"US15W", gen3, 0x8108}};
  const emulator::Simulation simulation = emulator::simulate(rom, {.trace = true, .budget = kBudget});
  Findings findings;
  const Panel panel = work_out(datasheet_of(kPanel), {}, findings).value();
  emulator::judge(simulation, {&panel, panel.centre_pan}, findings);
  return 0;
}
