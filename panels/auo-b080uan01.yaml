schema: 1
name: AUO B080UAN01
manufacturer: AUO
model: B080UAN01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, auo_b080uan01_mode"
notes: >-
  The source's size, 108 x 272 mm, does not match the aspect of the pixels, so it is left out. The source states
  no sync polarity.
interface: dsi
pixel_clock: 154.5 MHz
horizontal:
  active: 1200
  front_porch: 62
  sync: 4
  back_porch: 62
vertical:
  active: 1920
  front_porch: 9
  sync: 2
  back_porch: 8
colour_depth: 24
dsi: {lanes: 4}
