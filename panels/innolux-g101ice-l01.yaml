schema: 1
name: Innolux G101ICE-L01
manufacturer: Innolux
model: G101ICE-L01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, innolux_g101ice_l01_timing"
notes: The source states no sync polarity.
interface: lvds
size_mm: {width: 217, height: 135}
pixel_clock: {min: 60.4 MHz, typ: 71.1 MHz, max: 74.7 MHz}
horizontal:
  active: 1280
  front_porch: {min: 30, typ: 60, max: 70}
  sync: {min: 22, typ: 40, max: 60}
  back_porch: {min: 30, typ: 60, max: 70}
vertical:
  active: 800
  front_porch: {min: 3, typ: 8, max: 14}
  sync: {min: 4, typ: 7, max: 12}
  back_porch: {min: 3, typ: 8, max: 14}
colour_depth: 24
lvds: {mapping: vesa}
power_sequence:
  data_to_backlight: 200 ms
  backlight_off_to_data_off: 200 ms
