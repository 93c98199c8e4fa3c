// fmt's out-of-line half, compiled once. Debian ships it only as a shared library, which would load libstdc++ at
// every start, and its header-only mode would be compiled again in every file.
#include <fmt/format-inl.h>

template fmt::detail::thousands_sep_result<char> fmt::detail::thousands_sep_impl<char>(locale_ref);
template char fmt::detail::decimal_point_impl<char>(locale_ref);
