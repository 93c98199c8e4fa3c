schema: 1
name: Waveshare 8.8-DSI-TOUCH-A
manufacturer: Waveshare
model: 8.8-DSI-TOUCH-A
source: "Linux drivers/gpu/drm/panel/panel-focaltech-ota7290b.c, waveshare_dsi_touch_8_8_a_mode, commit 637315cb400e"
notes: >-
  The source's size, 68 x 219 mm, does not match the aspect of the pixels, so it is left out. The source states
  no sync polarity. The depth and the lanes are those of the same file at commit 4e69c1856bfd.
interface: dsi
pixel_clock: 75 MHz
horizontal:
  active: 480
  front_porch: 50
  sync: 50
  back_porch: 50
vertical:
  active: 1920
  front_porch: 20
  sync: 20
  back_porch: 20
colour_depth: 24
dsi: {lanes: 2}
