schema: 1
name: Startek KD050HDFIA020
manufacturer: Startek
model: KD050HDFIA020
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-ilitek-ili9881c.c, kd050hdfia020_default_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 62, height: 110}
pixel_clock: 62 MHz
horizontal:
  active: 720
  front_porch: 10
  sync: 20
  back_porch: 30
vertical:
  active: 1280
  front_porch: 10
  sync: 10
  back_porch: 20
colour_depth: 24
dsi: {lanes: 4}
