// The source's end of a DisplayPort AUX channel: a control register, then five registers of message bytes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "emulator/display/edp_sink.hpp"

namespace dtdgen::emulator {

constexpr std::size_t kAuxRegisterCount = 6;
using AuxRegisters = std::span<std::uint32_t, kAuxRegisterCount>;

// Writes the control register. If that sends the message, the reply is there at once; without a sink it times out.
void write_aux_control(AuxRegisters channel, std::uint32_t value, EdpSink* sink);

}  // namespace dtdgen::emulator
