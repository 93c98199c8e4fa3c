schema: 1
name: NLT NL192108AC18-02D
manufacturer: NLT
model: NL192108AC18-02D
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, nlt_nl192108ac18_02d_timing"
notes: >-
  Two LVDS channels, according to the Linux device tree binding panel-simple-lvds-dual-ports.yaml. The source
  states no sync polarity.
interface: lvds-dual
size_mm: {width: 344, height: 194}
pixel_clock: {min: 130 MHz, typ: 148.35 MHz, max: 163 MHz}
horizontal:
  active: 1920
  front_porch: {min: 80, typ: 100, max: 100}
  sync: {min: 50, typ: 60, max: 60}
  back_porch: {min: 100, typ: 120, max: 120}
vertical:
  active: 1080
  front_porch: {min: 12, typ: 30, max: 30}
  sync: {min: 4, typ: 5, max: 5}
  back_porch: {min: 4, typ: 10, max: 10}
colour_depth: 24
lvds: {mapping: vesa}
power_sequence:
  power_off_time: 500 ms
