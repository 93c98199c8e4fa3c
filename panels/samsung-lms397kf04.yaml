schema: 1
name: Samsung LMS397KF04
manufacturer: Samsung
model: LMS397KF04
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-samsung-db7430.c, db7430_480_800_mode"
interface: dpi
size_mm: {width: 53, height: 87}
pixel_clock: 32.258 MHz
horizontal:
  active: 480
  front_porch: 10
  sync: 4
  back_porch: 40
  polarity: negative
vertical:
  active: 800
  front_porch: 6
  sync: 1
  back_porch: 7
  polarity: negative
colour_depth: 24
