#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/functions/library.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql::testing {

// The tests write a term as <iri>, _:label, 'text', 'text'@en, text^integer, text^<iri>, or as an
// integer's digits. `@` and an annotation's text is that annotation, and `-` is no term at all.
Item term(std::string_view text);
// In that notation, with a space between each two.
std::string shown(const Sequence& items);

// Calls built-ins as the executor does.
class Caller {
 public:
  explicit Caller(Services services = {});

  Sequence operator()(std::string_view name, std::vector<Sequence> arguments);

  StaticContext statics;
  std::vector<std::string> warnings;

 private:
  Services logging(Services services);

  Context context_;
};

}  // namespace xsparql::testing
