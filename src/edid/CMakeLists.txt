dtdgen_layer(edid USES timing)
