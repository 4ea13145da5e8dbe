#pragma once

#include "adapters/xml/reader.hpp"
#include "runtime/sources/xml_syntax.hpp"

namespace xsparql::xml {

class Syntax final : public XmlSyntax {
 public:
  explicit Syntax(ReadOptions options = {}) : options_(options) {}

  Item parse(Input& input, Form form, Context& context, Item document_uri) override;
  // The output must outlive the sink, and has all the bytes only after finish().
  std::unique_ptr<ItemSink> serializer(const Serialization& parameters, Output& output) override;

 private:
  ReadOptions options_;
};

}  // namespace xsparql::xml
