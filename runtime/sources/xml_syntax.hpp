#pragma once

#include <memory>

#include "runtime/model/xml_handler.hpp"
#include "runtime/sources/output.hpp"
#include "runtime/sources/resources.hpp"

namespace xsparql {

class Context;
struct Serialization;

// Reads XML, and writes sequences by the W3C's serialization methods.
class XmlSyntax {
 public:
  enum class Form : std::uint8_t { document, fragment };

  virtual ~XmlSyntax() = default;

  // Gives a document node whose base is the input's URI. Its document URI is an xs:anyURI, or
  // absent. Throws an Error with no code, at the place in the input.
  virtual Item parse(Input& input, Form form, Context& context, Item document_uri) = 0;
  virtual std::unique_ptr<ItemSink> serializer(const Serialization& parameters, Output& output) = 0;
};

}  // namespace xsparql
