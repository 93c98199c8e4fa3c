schema: 1
name: KOE TX31D200VM0BAA
manufacturer: KOE
model: TX31D200VM0BAA
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, koe_tx31d200vm0baa_timing"
notes: The source states no sync polarity.
interface: lvds
size_mm: {width: 292, height: 109}
pixel_clock: {min: 39.6 MHz, typ: 43.2 MHz, max: 48 MHz}
horizontal:
  active: 1280
  front_porch: {min: 16, typ: 36, max: 56}
  sync: 8
  back_porch: {min: 16, typ: 36, max: 56}
vertical:
  active: 480
  front_porch: {min: 6, typ: 21, max: 33}
  sync: 8
  back_porch: {min: 6, typ: 21, max: 33}
colour_depth: 18
