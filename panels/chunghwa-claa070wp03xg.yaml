schema: 1
name: Chunghwa CLAA070WP03XG
manufacturer: Chunghwa
model: CLAA070WP03XG
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, chunghwa_claa070wp03xg_mode"
interface: lvds
size_mm: {width: 94, height: 150}
pixel_clock: 66.77 MHz
horizontal:
  active: 800
  front_porch: 49
  sync: 33
  back_porch: 17
  polarity: negative
vertical:
  active: 1280
  front_porch: 1
  sync: 7
  back_porch: 15
  polarity: negative
colour_depth: 18
