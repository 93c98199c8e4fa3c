schema: 1
name: Innolux P079ZCA
manufacturer: Innolux
model: P079ZCA
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-innolux-p079zca.c, innolux_p079zca_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 120, height: 160}
pixel_clock: 56.9 MHz
horizontal:
  active: 768
  front_porch: 40
  sync: 40
  back_porch: 40
vertical:
  active: 1024
  front_porch: 20
  sync: 4
  back_porch: 20
colour_depth: 24
dsi: {lanes: 4}
