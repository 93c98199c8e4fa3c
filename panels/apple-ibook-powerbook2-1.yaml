schema: 1
name: Apple iBook PowerBook2,1
manufacturer: Apple
model: iBook PowerBook2,1
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/video/fbdev/macmodes.c, mac10, which drivers/video/fbdev/aty/atyfb_base.c selects for this machine"
notes: >-
  An SVGA laptop panel. The source names the machine and not the panel's part number. The figures are the
  general Macintosh 800x600 mode with which Linux drives it, not those of a datasheet.
pixel_clock: 40 MHz
horizontal:
  active: 800
  front_porch: 56
  sync: 128
  back_porch: 72
  polarity: positive
vertical:
  active: 600
  front_porch: 1
  sync: 4
  back_porch: 23
  polarity: positive
