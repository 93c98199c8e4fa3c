schema: 1
name: YXS YX Display
manufacturer: YXS
model: YX Display
source: "linuxhw/EDID (CC BY 4.0, the Linux Hardware project and its contributors), Digital/Others/YXS8888/688C59BC6C5E, commit cc83e52221"
notes: The EDID gives no part number. YXS is its manufacturer code and YX Display its product name.
size_mm: {width: 54, height: 218}
pixel_clock: 89.6 MHz
horizontal:
  active: 480
  front_porch: 88
  sync: 44
  back_porch: 148
  polarity: positive
vertical:
  active: 1920
  front_porch: 4
  sync: 5
  back_porch: 36
  polarity: negative
