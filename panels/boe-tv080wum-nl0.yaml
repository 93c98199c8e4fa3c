schema: 1
name: BOE TV080WUM-NL0
manufacturer: BOE
model: TV080WUM-NL0
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, boe_tv080wum_nl0_mode"
interface: dsi
size_mm: {width: 107, height: 172}
pixel_clock: 160 MHz
horizontal:
  active: 1200
  front_porch: 120
  sync: 20
  back_porch: 21
  polarity: negative
vertical:
  active: 1920
  front_porch: 21
  sync: 3
  back_porch: 18
  polarity: negative
colour_depth: 24
dsi: {lanes: 4}
