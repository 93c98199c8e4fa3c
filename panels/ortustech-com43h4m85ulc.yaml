schema: 1
name: Ortustech COM43H4M85ULC
manufacturer: Ortustech
model: COM43H4M85ULC
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, ortustech_com43h4m85ulc_mode"
notes: The source states no sync polarity.
interface: dpi
size_mm: {width: 56, height: 93}
pixel_clock: 25 MHz
horizontal:
  active: 480
  front_porch: 10
  sync: 10
  back_porch: 15
vertical:
  active: 800
  front_porch: 3
  sync: 3
  back_porch: 3
colour_depth: 18
