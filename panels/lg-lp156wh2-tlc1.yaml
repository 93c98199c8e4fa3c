schema: 1
name: LG LP156WH2-TLC1
manufacturer: LG
model: LP156WH2-TLC1
source: "linuxhw/EDID (CC BY 4.0, the Linux Hardware project and its contributors), Digital/LG Display/LGD01DF/CDEE3B4A2E14, commit cc83e52221"
size_mm: {width: 344, height: 194}
pixel_clock: 72.3 MHz
horizontal:
  active: 1366
  front_porch: 48
  sync: 32
  back_porch: 80
  polarity: negative
vertical:
  active: 768
  front_porch: 3
  sync: 5
  back_porch: 14
  polarity: negative
