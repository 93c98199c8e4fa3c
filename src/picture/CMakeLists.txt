find_path(STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb REQUIRED)
dtdgen_layer(picture USES timing)
target_include_directories(dtdgen_picture SYSTEM PRIVATE ${STB_INCLUDE_DIR})
# On damaged JPEG data stb's arithmetic overflows, which only changes colours, and for an empty PNG chunk it
# copies 0 bytes to null. Its memory accesses stay checked.
set_property(SOURCE stb.cpp PROPERTY COMPILE_OPTIONS -O1 -Wno-old-style-cast -fwrapv -fno-sanitize=shift,signed-integer-overflow,nonnull-attribute)
