schema: 1
name: Evervision VGG644804
manufacturer: Evervision
model: VGG644804
source: "Linux 6.12.121 (Debian package linux-source-6.12), drivers/gpu/drm/panel/panel-simple.c, evervision_vgg644804_timing"
interface: lvds
size_mm: {width: 115, height: 86}
pixel_clock: 25.175 MHz
horizontal:
  active: 640
  front_porch: 16
  sync: {min: 5, typ: 30, max: 30}
  back_porch: {min: 82, typ: 114, max: 170}
  polarity: negative
vertical:
  active: 480
  front_porch: 10
  sync: {min: 1, typ: 3, max: 5}
  back_porch: {min: 30, typ: 32, max: 34}
  polarity: negative
colour_depth: 18
