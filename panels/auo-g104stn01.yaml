schema: 1
name: AUO G104STN01
manufacturer: AUO
model: G104STN01
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, auo_g104stn01_mode"
notes: >-
  The source has the totals of VESA 800x600 at 60 Hz, with sync and back porch exchanged on both axes. The
  figures are kept as it gives them. The source states no sync polarity.
interface: lvds
size_mm: {width: 211, height: 158}
pixel_clock: 40 MHz
horizontal:
  active: 800
  front_porch: 40
  sync: 88
  back_porch: 128
vertical:
  active: 600
  front_porch: 1
  sync: 23
  back_porch: 4
colour_depth: 24
lvds: {mapping: vesa}
