// Programs a Gpu as a ROM would, for the tests of what its registers mean.
#pragma once

#include <initializer_list>
#include <utility>

#include "emulator/display/registers.hpp"
#include "emulator/display/sent_settings.hpp"

namespace dtdgen::emulator {

using Values = std::initializer_list<std::pair<std::uint32_t, std::uint32_t>>;

inline void program(Gpu& gpu, Values values) {
  for (const auto& [offset, value] : values) write_register(gpu, display_base(gpu.register_set) + offset, value);
}

inline Gpu gpu_with(const GraphicsDevice& device, unsigned edp_port, Values values) {
  Gpu gpu = make_gpu(device);
  gpu.edp_port = edp_port;
  program(gpu, values);
  return gpu;
}

inline Scanout scanout_of(const Gpu& gpu) {
  return read_panel_state(gpu, false).scanout.value();
}

// -1 where the registers do not tell.
inline std::int64_t sent_value(const Gpu& gpu, Setting setting) {
  return read_sent_settings(gpu, scanout_of(gpu)).settings.value(setting).value_or(-1);
}

// 148.5 MHz at 24 bits on two lanes of 2.7 Gbit/s: intel_link_compute_m_n().
inline void program_m_n(Gpu& gpu, std::uint32_t transcoder) {
  program(gpu, {{0x60030 + transcoder, 0x7e000000 | 6920601},
                {0x60034 + transcoder, 0x800000},
                {0x60040 + transcoder, 288358},
                {0x60044 + transcoder, 0x80000}});
}

}  // namespace dtdgen::emulator
