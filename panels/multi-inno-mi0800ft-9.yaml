schema: 1
name: Multi-Inno MI0800FT-9
manufacturer: Multi-Inno
model: MI0800FT-9
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, multi_inno_mi0800ft_9_timing"
interface: dpi
size_mm: {width: 162, height: 122}
pixel_clock: {min: 32 MHz, typ: 40 MHz, max: 50 MHz}
horizontal:
  active: 800
  front_porch: {min: 16, typ: 210, max: 354}
  sync: {min: 1, typ: 20, max: 40}
  back_porch: {min: 6, typ: 26, max: 45}
  polarity: negative
vertical:
  active: 600
  front_porch: {min: 1, typ: 12, max: 77}
  sync: {min: 1, typ: 10, max: 20}
  back_porch: {min: 3, typ: 13, max: 22}
  polarity: negative
colour_depth: 24
