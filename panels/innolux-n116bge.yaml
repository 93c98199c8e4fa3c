schema: 1
name: Innolux N116BGE
manufacturer: Innolux
model: N116BGE
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-edp.c, innolux_n116bge_timing"
notes: >-
  The source says that the datasheet gives only totals (1506 to 1716 pixels, 788 to 868 lines); the split into
  porches and sync is the driver's.
interface: edp
size_mm: {width: 256, height: 144}
pixel_clock: {min: 72.6 MHz, typ: 76.42 MHz, max: 80.24 MHz}
horizontal:
  active: 1366
  front_porch: 136
  sync: 30
  back_porch: 60
  polarity: negative
vertical:
  active: 768
  front_porch: 8
  sync: 12
  back_porch: 12
  polarity: negative
colour_depth: 18
