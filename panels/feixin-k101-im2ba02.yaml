schema: 1
name: Feixin K101-IM2BA02
manufacturer: Feixin
model: K101-IM2BA02
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-feixin-k101-im2ba02.c, k101_im2ba02_default_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 136, height: 217}
pixel_clock: 70 MHz
horizontal:
  active: 800
  front_porch: 20
  sync: 20
  back_porch: 20
vertical:
  active: 1280
  front_porch: 16
  sync: 4
  back_porch: 4
colour_depth: 24
dsi: {lanes: 4}
