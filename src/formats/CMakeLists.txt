find_package(pugixml REQUIRED)
dtdgen_library(PUGIXML libpugixml.a pugixml::pugixml)
dtdgen_layer(formats USES edid timing LIBRARIES ${PUGIXML})
