schema: 1
name: LG LD083WU1-SPA3
manufacturer: LG
model: LD083WU1-SPA3
source: "linuxhw/EDID (CC BY 4.0, the Linux Hardware project and its contributors), Digital/LG Display/LGD0000/FA20B9275FF3, commit cc83e52221"
notes: The EDID states a DisplayPort input.
size_mm: {width: 111, height: 178}
pixel_clock: 155.5 MHz
horizontal:
  active: 1200
  front_porch: 64
  sync: 32
  back_porch: 86
  polarity: negative
vertical:
  active: 1920
  front_porch: 5
  sync: 5
  back_porch: 10
  polarity: negative
colour_depth: 24
