dtdgen_layer(timing USES support)
