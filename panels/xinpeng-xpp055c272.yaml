schema: 1
name: Xinpeng XPP055C272
manufacturer: Xinpeng
model: XPP055C272
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-xinpeng-xpp055c272.c, default_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 68, height: 121}
pixel_clock: 64 MHz
horizontal:
  active: 720
  front_porch: 40
  sync: 10
  back_porch: 40
vertical:
  active: 1280
  front_porch: 22
  sync: 4
  back_porch: 11
colour_depth: 24
dsi: {lanes: 4}
