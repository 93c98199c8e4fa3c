schema: 1
name: Ortustech COM37H3M05DTC
manufacturer: Ortustech
model: COM37H3M05DTC
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, ortustech_com37h3m_mode"
notes: The source uses the same figures for the COM37H3M99DTC.
size_mm: {width: 56, height: 75}
pixel_clock: 22.23 MHz
horizontal:
  active: 480
  front_porch: 40
  sync: 10
  back_porch: 40
  polarity: negative
vertical:
  active: 640
  front_porch: 4
  sync: 2
  back_porch: 4
  polarity: negative
colour_depth: 24
