dtdgen_layer(rompatch USES edid timing)
