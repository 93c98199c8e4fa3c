schema: 1
name: Innolux N156BGE-L21
manufacturer: Innolux
model: N156BGE-L21
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, innolux_n156bge_l21_mode"
notes: The source states no sync polarity.
interface: lvds
size_mm: {width: 344, height: 193}
pixel_clock: 69.3 MHz
horizontal:
  active: 1366
  front_porch: 16
  sync: 34
  back_porch: 50
vertical:
  active: 768
  front_porch: 2
  sync: 6
  back_porch: 12
colour_depth: 18
