schema: 1
name: AUO B150XG02V1
manufacturer: AUO
model: B150XG02V1
source: "linuxhw/EDID (CC BY 4.0, the Linux Hardware project and its contributors), Digital/AU Optronics/AUO0F07/3F919B3B3E28, commit cc83e52221"
notes: A 15-inch XGA laptop panel.
size_mm: {width: 304, height: 228}
pixel_clock: 65 MHz
horizontal:
  active: 1024
  front_porch: 24
  sync: 136
  back_porch: 160
  polarity: negative
vertical:
  active: 768
  front_porch: 3
  sync: 6
  back_porch: 29
  polarity: negative
