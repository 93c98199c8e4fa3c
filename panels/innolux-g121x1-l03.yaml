schema: 1
name: Innolux G121X1-L03
manufacturer: Innolux
model: G121X1-L03
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, innolux_g121x1_l03_timings"
interface: lvds
size_mm: {width: 246, height: 185}
pixel_clock: {min: 57.5 MHz, typ: 64.9 MHz, max: 74.4 MHz}
horizontal:
  active: 1024
  front_porch: {min: 90, typ: 140, max: 190}
  sync: {min: 36, typ: 40, max: 60}
  back_porch: {min: 90, typ: 140, max: 190}
  polarity: negative
vertical:
  active: 768
  front_porch: {min: 2, typ: 15, max: 30}
  sync: {min: 2, typ: 8, max: 20}
  back_porch: {min: 2, typ: 15, max: 30}
  polarity: negative
colour_depth: 18
power_sequence:
  data_to_backlight: 200 ms
  backlight_off_to_data_off: 400 ms
  power_off_time: 200 ms
