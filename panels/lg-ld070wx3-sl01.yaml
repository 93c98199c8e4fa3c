schema: 1
name: LG LD070WX3-SL01
manufacturer: LG
model: LD070WX3-SL01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, lg_ld070wx3_sl01_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 94, height: 151}
pixel_clock: 71 MHz
horizontal:
  active: 800
  front_porch: 32
  sync: 1
  back_porch: 57
vertical:
  active: 1280
  front_porch: 28
  sync: 1
  back_porch: 14
colour_depth: 24
dsi: {lanes: 4}
