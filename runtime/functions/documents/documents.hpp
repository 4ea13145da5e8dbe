#pragma once

#include <string>

#include "runtime/model/sequence.hpp"

// What a host needs of the functions that read documents.
namespace xsparql {

class Context;
struct Projection;

// The node that fn:doc gives for a URI from Resources::locate. It is read once in a run, and
// pinned. Throws FODC0002. A null projection keeps all.
Item load_document(Context& context, const std::string& located_uri,
                   const Projection* projection = nullptr);

// What fn:collection gives for an absolute URI, in place of any folder. The empty URI names the
// default collection.
void register_collection(Context& context, const std::string& uri, Sequence items);

// From now on the run sees no environment variables, which may hold passwords.
void hide_environment(Context& context);

}  // namespace xsparql
