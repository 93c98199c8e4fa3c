schema: 1
name: Tianma TM070JDHG30
manufacturer: Tianma
model: TM070JDHG30
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, tianma_tm070jdhg30_timing"
notes: The source states no sync polarity.
interface: lvds
size_mm: {width: 151, height: 95}
pixel_clock: {min: 62.6 MHz, typ: 68.2 MHz, max: 78.1 MHz}
horizontal:
  active: 1280
  front_porch: {min: 15, typ: 64, max: 159}
  sync: {min: 1, typ: 1, max: 256}
  back_porch: 5
vertical:
  active: 800
  front_porch: {min: 3, typ: 40, max: 99}
  sync: {min: 1, typ: 1, max: 128}
  back_porch: 2
colour_depth: 24
lvds: {mapping: vesa}
