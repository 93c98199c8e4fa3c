schema: 1
name: Leadtek LTK101B4029W
manufacturer: Leadtek
model: LTK101B4029W
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-leadtek-ltk500hd1829.c, ltk101b4029w_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 136, height: 218}
pixel_clock: 67.33 MHz
horizontal:
  active: 800
  front_porch: 18
  sync: 18
  back_porch: 18
vertical:
  active: 1280
  front_porch: 24
  sync: 4
  back_porch: 8
colour_depth: 24
dsi: {lanes: 4}
