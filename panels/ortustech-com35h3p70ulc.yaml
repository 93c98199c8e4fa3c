schema: 1
name: Ortustech COM35H3P70ULC
manufacturer: Ortustech
model: COM35H3P70ULC
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-ilitek-ili9806e.c, com35h3p70ulc_default_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 53, height: 71}
pixel_clock: 22.4 MHz
horizontal:
  active: 480
  front_porch: 16
  sync: 16
  back_porch: 16
vertical:
  active: 640
  front_porch: 52
  sync: 4
  back_porch: 16
colour_depth: 24
dsi: {lanes: 2}
