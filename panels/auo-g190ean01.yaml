schema: 1
name: AUO G190EAN01
manufacturer: AUO
model: G190EAN01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, auo_g190ean01_timings"
notes: >-
  Two LVDS channels, according to the Linux device tree binding panel-simple-lvds-dual-ports.yaml. The source
  states no sync polarity.
interface: lvds-dual
size_mm: {width: 376, height: 301}
pixel_clock: {min: 90 MHz, typ: 108 MHz, max: 135 MHz}
horizontal:
  active: 1280
  front_porch: {min: 126, typ: 184, max: 1266}
  sync: {min: 70, typ: 102, max: 704}
  back_porch: {min: 84, typ: 122, max: 844}
vertical:
  active: 1024
  front_porch: {min: 4, typ: 26, max: 76}
  sync: {min: 2, typ: 8, max: 25}
  back_porch: {min: 2, typ: 8, max: 25}
colour_depth: 24
lvds: {mapping: vesa}
power_sequence:
  power_to_data: 30 ms
  data_to_backlight: 200 ms
  backlight_off_to_data_off: 110 ms
  power_off_time: 1000 ms
