schema: 1
name: LG LP079QX1-SP0V
manufacturer: LG
model: LP079QX1-SP0V
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-edp.c, lg_lp079qx1_sp0v_mode"
interface: edp
size_mm: {width: 129, height: 171}
pixel_clock: 200 MHz
horizontal:
  active: 1536
  front_porch: 12
  sync: 16
  back_porch: 48
  polarity: negative
vertical:
  active: 2048
  front_porch: 8
  sync: 4
  back_porch: 8
  polarity: negative
