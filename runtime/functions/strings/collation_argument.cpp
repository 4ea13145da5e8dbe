#include "runtime/functions/strings/collation_argument.hpp"

#include "runtime/functions/static_context.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

// A call in a loop names the same collation each time.
struct LastCollation {
  const StaticContext* statics = nullptr;
  std::string uri;
  const Collation* collation = nullptr;
};

}  // namespace

const Collation* collation_argument(const Call& call, std::optional<std::string_view> uri) {
  if (!uri) return call.statics.collation;
  auto& last = call.context.state<LastCollation>();
  if (last.statics == &call.statics && last.uri == *uri) return last.collation;

  const auto found = find_collation(resolve_uri(*uri, call.statics.base_uri));
  if (!found) {
    throw Error("FOCH0002", "the collation \"{}\" is not supported", *uri)
        .hint("a collation for a language is http://www.w3.org/2013/collation/UCA?lang=de");
  }
  last = {&call.statics, std::string(*uri), *found};
  return *found;
}

}  // namespace xsparql
