schema: 1
name: FriendlyELEC HD702E
manufacturer: FriendlyELEC
model: HD702E
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, friendlyarm_hd702e_mode"
size_mm: {width: 94, height: 151}
pixel_clock: 67.185 MHz
horizontal:
  active: 800
  front_porch: 20
  sync: 24
  back_porch: 20
  polarity: negative
vertical:
  active: 1280
  front_porch: 4
  sync: 8
  back_porch: 4
  polarity: negative
