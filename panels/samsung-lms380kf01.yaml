schema: 1
name: Samsung LMS380KF01
manufacturer: Samsung
model: LMS380KF01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-widechips-ws2401.c, lms380kf01_480_800_mode"
interface: dpi
size_mm: {width: 50, height: 84}
pixel_clock: 24.96 MHz
horizontal:
  active: 480
  front_porch: 8
  sync: 10
  back_porch: 8
  polarity: negative
vertical:
  active: 800
  front_porch: 8
  sync: 2
  back_porch: 18
  polarity: negative
colour_depth: 24
