schema: 1
name: Innolux G070Y2-L01
manufacturer: Innolux
model: G070Y2-L01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, innolux_g070y2_l01_timing"
notes: The source states no sync polarity.
interface: lvds
size_mm: {width: 152, height: 91}
pixel_clock: {min: 28 MHz, typ: 29.5 MHz, max: 32 MHz}
horizontal:
  active: 800
  front_porch: {min: 61, typ: 91, max: 141}
  sync: 12
  back_porch: {min: 60, typ: 90, max: 140}
vertical:
  active: 480
  front_porch: {min: 4, typ: 9, max: 30}
  sync: 2
  back_porch: {min: 4, typ: 8, max: 28}
colour_depth: 24
lvds: {mapping: vesa}
power_sequence:
  power_to_data: 10 ms
  data_to_backlight: 100 ms
  backlight_off_to_data_off: 100 ms
  power_off_time: 800 ms
