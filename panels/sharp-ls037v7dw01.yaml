schema: 1
name: Sharp LS037V7DW01
manufacturer: Sharp
model: LS037V7DW01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-sharp-ls037v7dw01.c, ls037v7dw01_mode"
interface: dpi
size_mm: {width: 56, height: 75}
pixel_clock: 19.2 MHz
horizontal:
  active: 480
  front_porch: 1
  sync: 2
  back_porch: 28
  polarity: negative
vertical:
  active: 640
  front_porch: 1
  sync: 1
  back_porch: 1
  polarity: negative
