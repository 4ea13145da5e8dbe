// Clang 18 and later give this function another symbol than GCC gave it in the packaged library.

#include <fmt/format.h>

#if FMT_VERSION < 100000
template void fmt::detail::vformat_to<char>(buffer<char>&, string_view, format_args, locale_ref);
#endif
