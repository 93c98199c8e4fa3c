schema: 1
name: HannStar HSD100PXN1
manufacturer: HannStar
model: HSD100PXN1
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, hannstar_hsd100pxn1_timing"
notes: The source states no sync polarity.
interface: lvds
size_mm: {width: 203, height: 152}
pixel_clock: {min: 55 MHz, typ: 65 MHz, max: 75 MHz}
horizontal:
  active: 1024
  front_porch: 40
  sync: {min: 20, typ: 60, max: 100}
  back_porch: 220
vertical:
  active: 768
  front_porch: 7
  sync: 10
  back_porch: 21
colour_depth: 18
