find_package(fmt REQUIRED)
dtdgen_layer(support)
# Only fmt's headers are used: fmt_runtime.cpp stands in for its shared library.
get_target_property(fmt_headers fmt::fmt INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(dtdgen_support SYSTEM PUBLIC ${fmt_headers})
