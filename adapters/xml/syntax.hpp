#pragma once

#include "adapters/xml/reader.hpp"
#include "runtime/sources/xml_syntax.hpp"

namespace xsparql::xml {

class Syntax final : public XmlSyntax {
 public:
  explicit Syntax(ReadOptions options = {}) : options_(options) {}

  void read(Input& input, const Wanted& wanted, Context& context, PartConsumer consume) override;
  // The output must outlive the sink, and has all the bytes only after finish().
  std::unique_ptr<ItemSink> serializer(const Serialization& parameters, Output& output) override;

 private:
  ReadOptions options_;
};

}  // namespace xsparql::xml
