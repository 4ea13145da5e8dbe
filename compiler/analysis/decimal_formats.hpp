#pragma once

#include "compiler/syntax/ast/module.hpp"
#include "runtime/functions/static_context.hpp"

namespace xsparql::analysis {

// Checks a module's decimal format declarations, and adds them to its static context.
void read_decimal_formats(const ast::Module& module, StaticContext& statics);

// Sets a property by its name in `declare decimal-format`. Throws XQST0097 for a bad value.
void set_format_property(DecimalFormat& format, const std::string& name, const std::string& value,
                         SourceSpan span);

}  // namespace xsparql::analysis
