schema: 1
name: BOE TV101WUM-NL6
manufacturer: BOE
model: TV101WUM-NL6
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-boe-tv101wum-nl6.c, boe_tv101wum_nl6_default_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 135, height: 216}
pixel_clock: 159.425 MHz
horizontal:
  active: 1200
  front_porch: 100
  sync: 40
  back_porch: 24
vertical:
  active: 1920
  front_porch: 10
  sync: 14
  back_porch: 4
colour_depth: 24
dsi: {lanes: 4}
