schema: 1
name: Toppoly TD028TTEC1
manufacturer: Toppoly
model: TD028TTEC1
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-tpo-td028ttec1.c, td028ttec1_mode"
interface: dpi
size_mm: {width: 43, height: 58}
pixel_clock: 22.153 MHz
horizontal:
  active: 480
  front_porch: 24
  sync: 8
  back_porch: 8
  polarity: negative
vertical:
  active: 640
  front_porch: 4
  sync: 2
  back_porch: 2
  polarity: negative
