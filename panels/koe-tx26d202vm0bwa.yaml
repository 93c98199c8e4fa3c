schema: 1
name: KOE TX26D202VM0BWA
manufacturer: KOE
model: TX26D202VM0BWA
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, koe_tx26d202vm0bwa_timing"
notes: >-
  Two LVDS channels, according to the Linux device tree binding panel-simple-lvds-dual-ports.yaml. The source
  states no sync polarity. Its three other power delays, of 1000 ms each, are longer than Intel's chips can count, so
  they are left out.
interface: lvds-dual
size_mm: {width: 217, height: 136}
pixel_clock: {min: 151.82 MHz, typ: 156.72 MHz, max: 159.78 MHz}
horizontal:
  active: 1920
  front_porch: {min: 105, typ: 130, max: 142}
  sync: 30
  back_porch: {min: 45, typ: 70, max: 82}
vertical:
  active: 1200
  front_porch: {min: 3, typ: 5, max: 10}
  sync: 5
  back_porch: {min: 2, typ: 5, max: 10}
colour_depth: 24
lvds: {mapping: vesa}
power_sequence:
  power_off_time: 1000 ms
