schema: 1
name: AUO G133HAN01
manufacturer: AUO
model: G133HAN01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, auo_g133han01_timings"
notes: >-
  Two LVDS channels, according to the Linux device tree binding panel-simple-lvds-dual-ports.yaml. The source
  states no sync polarity.
interface: lvds-dual
size_mm: {width: 293, height: 165}
pixel_clock: {min: 134 MHz, typ: 141.2 MHz, max: 149 MHz}
horizontal:
  active: 1920
  front_porch: {min: 39, typ: 58, max: 77}
  sync: {min: 28, typ: 42, max: 56}
  back_porch: {min: 59, typ: 88, max: 117}
vertical:
  active: 1080
  front_porch: {min: 3, typ: 8, max: 11}
  sync: {min: 4, typ: 14, max: 19}
  back_porch: {min: 5, typ: 14, max: 19}
colour_depth: 24
lvds: {mapping: jeida}
power_sequence:
  power_to_data: 200 ms
  data_to_backlight: 50 ms
  backlight_off_to_data_off: 50 ms
  power_off_time: 1000 ms
