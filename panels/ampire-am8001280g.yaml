schema: 1
name: Ampire AM8001280G
manufacturer: Ampire
model: AM8001280G
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-ilitek-ili9881c.c, am8001280g_default_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 94, height: 151}
pixel_clock: 67.911 MHz
horizontal:
  active: 800
  front_porch: 20
  sync: 32
  back_porch: 20
vertical:
  active: 1280
  front_porch: 6
  sync: 8
  back_porch: 4
colour_depth: 24
dsi: {lanes: 4}
