#pragma once

#include "runtime/annotations/domain.hpp"
#include "xsparql/extensions.hpp"

namespace xsparql::engine {

// A domain of the public interface, as the runtime wants it.
std::unique_ptr<annotations::Domain> adapt_domain(std::unique_ptr<const AnnotationDomain> domain);

}  // namespace xsparql::engine
