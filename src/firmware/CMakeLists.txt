dtdgen_layer(firmware USES flash rompatch emulator picture)
