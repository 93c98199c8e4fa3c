schema: 1
name: LG LH500WX1-SD03
manufacturer: LG
model: LH500WX1-SD03
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, lg_lh500wx1_sd03_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 62, height: 110}
pixel_clock: 67 MHz
horizontal:
  active: 720
  front_porch: 12
  sync: 4
  back_porch: 112
vertical:
  active: 1280
  front_porch: 8
  sync: 4
  back_porch: 12
colour_depth: 24
dsi: {lanes: 4}
