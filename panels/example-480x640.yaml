schema: 1
name: Example 480x640
source: The worked example in Intel's application note on VBIOS start-up screens for portrait panels (November 2010)
notes: A generic example, not a part. The note gives no reason for the hint's 52 MHz.
interface: lvds
platform: us15w
pixel_clock: 23.76 MHz
refresh: 60 Hz
horizontal:
  active: 480
  front_porch: 101
  sync: 8
  back_porch: 11
  polarity: negative
vertical:
  active: 640
  front_porch: 18
  sync: 2
  back_porch: 0
  polarity: negative
centre_pan:
  mode: 0x101
  pixel_clock: 52 MHz
