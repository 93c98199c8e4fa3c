schema: 1
name: HannStar HSD060BHW4
manufacturer: HannStar
model: HSD060BHW4
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-himax-hx8394.c, hsd060bhw4_mode"
interface: dsi
size_mm: {width: 68, height: 136}
pixel_clock: 74.25 MHz
horizontal:
  active: 720
  front_porch: 40
  sync: 46
  back_porch: 40
  polarity: negative
vertical:
  active: 1440
  front_porch: 9
  sync: 7
  back_porch: 7
  polarity: negative
colour_depth: 24
dsi: {lanes: 4}
