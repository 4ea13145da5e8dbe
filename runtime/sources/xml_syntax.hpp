#pragma once

#include <absl/functional/function_ref.h>

#include <memory>

#include "runtime/model/xml_handler.hpp"
#include "runtime/sources/output.hpp"
#include "runtime/sources/resources.hpp"

namespace xsparql {

class Context;
struct Projection;
struct Serialization;

// Reads XML, and writes sequences by the W3C's serialization methods.
class XmlSyntax {
 public:
  enum class Form : std::uint8_t { document, fragment };

  struct Wanted {
    Form form = Form::document;
    Item document_uri;                       // An xs:anyURI, or absent.
    const Projection* projection = nullptr;  // Null keeps all.
    // A path of the projection. With it, the document comes in parts: each is a document with the
    // next few of that path's elements, and copies of their ancestors.
    std::optional<std::size_t> records;
  };
  using PartConsumer = absl::FunctionRef<void(const Item&)>;

  virtual ~XmlSyntax() = default;

  // Gives document nodes whose base is the input's URI. Throws an Error with no code, at the place
  // in the input.
  virtual void read(Input& input, const Wanted& wanted, Context& context, PartConsumer consume) = 0;
  // For a document that comes in one part.
  Item parse(Input& input, const Wanted& wanted, Context& context) {
    Item document;
    read(input, wanted, context, [&](const Item& part) { document = part; });
    return document;
  }
  virtual std::unique_ptr<ItemSink> serializer(const Serialization& parameters, Output& output) = 0;
  std::string serialize(std::span<const Item> items, const Serialization& parameters) {
    StringOutput output;
    const std::unique_ptr<ItemSink> sink = serializer(parameters, output);
    for (const Item& item : items) sink->item(item);
    sink->finish();
    return output.take();
  }
};

}  // namespace xsparql
