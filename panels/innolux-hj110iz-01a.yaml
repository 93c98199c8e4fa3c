schema: 1
name: Innolux HJ110IZ-01A
manufacturer: Innolux
model: HJ110IZ-01A
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-boe-tv101wum-nl6.c, inx_hj110iz_default_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 143, height: 238}
pixel_clock: 168.432 MHz
horizontal:
  active: 1200
  front_porch: 40
  sync: 8
  back_porch: 28
vertical:
  active: 2000
  front_porch: 26
  sync: 2
  back_porch: 172
colour_depth: 24
dsi: {lanes: 4}
