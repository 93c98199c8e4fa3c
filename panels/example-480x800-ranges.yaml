schema: 1
name: Example 480x800 with ranges
source: Made up for the manual
notes: A generic example, not a part. The E6xx cannot make its typical clock, which compute --solve mends.
interface: lvds
size_mm: {width: 52, height: 86}
pixel_clock: {min: 24 MHz, typ: 27 MHz, max: 31 MHz}
refresh: {min: 57 Hz, typ: 60 Hz, max: 63 Hz}
line_rate: {min: 45 kHz, max: 54 kHz}
horizontal:
  active: 480
  front_porch: {min: 8, typ: 24, max: 80}
  sync: {min: 2, typ: 10, max: 40}
  back_porch: {min: 8, typ: 30, max: 80}
  polarity: negative
vertical:
  active: 800
  front_porch: {min: 4, typ: 12, max: 40}
  sync: {min: 1, typ: 4, max: 10}
  back_porch: {min: 4, typ: 11, max: 40}
  polarity: negative
centre_pan:
  mode: auto
