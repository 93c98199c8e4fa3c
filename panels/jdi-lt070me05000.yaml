schema: 1
name: JDI LT070ME05000
manufacturer: JDI
model: LT070ME05000
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-jdi-lt070me05000.c, default_mode"
notes: The source states no sync polarity.
interface: dsi
size_mm: {width: 95, height: 151}
pixel_clock: 155.493 MHz
horizontal:
  active: 1200
  front_porch: 48
  sync: 32
  back_porch: 60
vertical:
  active: 1920
  front_porch: 3
  sync: 5
  back_porch: 6
colour_depth: 24
dsi: {lanes: 4}
