#pragma once

#include <memory>
#include <string_view>

#include "runtime/sources/resources.hpp"

namespace xsparql {
class Context;
}

// What must be known of a document before Xerces starts on it.
namespace xsparql::xml {

// The document as UTF-8. The bytes must outlive it.
std::unique_ptr<Input> decode_xml(Input& bytes, Context& context);

// The length of the text declaration that a fragment starts with; zero if it has none. Throws an
// Error without a place if it is malformed.
std::size_t text_declaration_size(std::string_view fragment);

}  // namespace xsparql::xml
