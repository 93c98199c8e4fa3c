find_package(fmt REQUIRED)
dtdgen_layer(support)
# Debian has no static fmt, and its shared one would load libstdc++ after all.
target_link_libraries(dtdgen_support PUBLIC $<IF:$<BOOL:${DTDGEN_STATIC}>,fmt::fmt-header-only,fmt::fmt>)
