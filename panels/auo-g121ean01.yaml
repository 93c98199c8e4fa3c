schema: 1
name: AUO G121EAN01
manufacturer: AUO
model: G121EAN01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, auo_g121ean01_timing"
notes: The source states no sync polarity.
interface: lvds
size_mm: {width: 261, height: 163}
pixel_clock: {min: 60 MHz, typ: 74.4 MHz, max: 90 MHz}
horizontal:
  active: 1280
  front_porch: {min: 20, typ: 50, max: 100}
  sync: {min: 30, typ: 100, max: 200}
  back_porch: {min: 20, typ: 50, max: 100}
vertical:
  active: 800
  front_porch: {min: 2, typ: 10, max: 25}
  sync: {min: 4, typ: 18, max: 50}
  back_porch: {min: 2, typ: 10, max: 25}
colour_depth: 24
lvds: {mapping: vesa}
