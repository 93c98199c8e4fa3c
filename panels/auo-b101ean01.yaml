schema: 1
name: AUO B101EAN01
manufacturer: AUO
model: B101EAN01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-edp.c, auo_b101ean01_timing"
notes: The source states no sync polarity.
interface: edp
size_mm: {width: 217, height: 136}
pixel_clock: {min: 65.3 MHz, typ: 72.5 MHz, max: 75 MHz}
horizontal:
  active: 1280
  front_porch: {min: 18, typ: 119, max: 119}
  sync: 32
  back_porch: 21
vertical:
  active: 800
  front_porch: 4
  sync: {min: 18, typ: 20, max: 20}
  back_porch: 8
colour_depth: 18
