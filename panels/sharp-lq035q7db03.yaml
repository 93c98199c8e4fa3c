schema: 1
name: Sharp LQ035Q7DB03
manufacturer: Sharp
model: LQ035Q7DB03
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, sharp_lq035q7db03_mode"
notes: The source states no sync polarity.
size_mm: {width: 54, height: 72}
pixel_clock: 5.5 MHz
horizontal:
  active: 240
  front_porch: 16
  sync: 7
  back_porch: 5
vertical:
  active: 320
  front_porch: 9
  sync: 1
  back_porch: 7
colour_depth: 18
