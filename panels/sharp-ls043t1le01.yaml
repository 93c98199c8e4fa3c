schema: 1
name: Sharp LS043T1LE01
manufacturer: Sharp
model: LS043T1LE01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-sharp-ls043t1le01.c, default_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 54, height: 95}
pixel_clock: 41.496 MHz
horizontal:
  active: 540
  front_porch: 48
  sync: 32
  back_porch: 80
vertical:
  active: 960
  front_porch: 3
  sync: 10
  back_porch: 15
colour_depth: 24
dsi: {lanes: 2}
