// What a number of the panel file measures, and the unit in which it is kept.
#pragma once

namespace dtdgen {

enum class Measure {
  pixels,
  lines,
  millimetres,  // in micrometres
  clock,        // in Hz
  line_rate,    // in Hz; also a PWM's
  refresh,      // in millihertz
  depth,        // in bits a pixel
  angle,        // in degrees
  lanes,
  link_rate,   // in kbit/s
  burst_rate,  // the same, but never without its unit
  percent,     // in hundredths, rounded up
  delay,       // in microseconds, rounded up
};

}  // namespace dtdgen
