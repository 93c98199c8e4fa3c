schema: 1
name: EDT ETML0700Y5DHA
manufacturer: EDT
model: ETML0700Y5DHA
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, edt_etml0700y5dha_timing"
notes: The source's size, 155 x 86 mm, does not match the aspect of the pixels, so it is left out.
interface: lvds
pixel_clock: {min: 40.8 MHz, typ: 51.2 MHz, max: 67.2 MHz}
horizontal:
  active: 1024
  front_porch: {min: 30, typ: 106, max: 125}
  sync: {min: 30, typ: 108, max: 126}
  back_porch: {min: 30, typ: 106, max: 125}
  polarity: negative
vertical:
  active: 600
  front_porch: {min: 3, typ: 12, max: 67}
  sync: {min: 4, typ: 11, max: 66}
  back_porch: {min: 3, typ: 12, max: 67}
  polarity: negative
colour_depth: 24
lvds: {mapping: vesa}
