#include "outcome.hpp"

#include "runtime/model/atomize.hpp"
#include "runtime/sources/text_decoding.hpp"

namespace xsparql::qt3 {
namespace {

// A result that has no place for RDF.
class ItemsOnly final : public execution::ResultSink {
 public:
  explicit ItemsOnly(ItemSink& sink) : sink_(sink) {}

  QuadSink* quads() override { return nullptr; }
  void item(const Item& item) override { sink_.item(item); }
  void finish() override { sink_.finish(); }
  void start_document() override { sink_.start_document(); }
  void end_document() override { sink_.end_document(); }
  void start_element(Name name) override { sink_.start_element(name); }
  void end_element() override { sink_.end_element(); }
  void namespace_binding(std::string_view prefix, std::string_view uri) override {
    sink_.namespace_binding(prefix, uri);
  }
  void attribute(Name name, std::string_view value) override { sink_.attribute(name, value); }
  void text(std::string_view text) override { sink_.text(text); }
  void comment(std::string_view text) override { sink_.comment(text); }
  void processing_instruction(Name target, std::string_view text) override {
    sink_.processing_instruction(target, text);
  }

 private:
  ItemSink& sink_;
};

}  // namespace

Outcome::Outcome(Host& host, bool optimize) : host_(host) {
  try {
    query_ = &host.compile(optimize);
    value_ = host.start(*query_).evaluate();
  } catch (const Error& error) {
    error_ = error;
  }
}

Serialization Outcome::serialization() const {
  Serialization parameters;
  parameters.omit_xml_declaration = false;
  parameters.overlay(query_->serialization());
  return parameters;
}

std::string Outcome::serialize(const Serialization& parameters) const {
  StringOutput output;
  const auto serializer = host_.context().services().xml->serializer(parameters, output);
  ItemsOnly sink(*serializer);
  if (query_->options().optimize) {
    host_.start(*query_).write(sink);
  } else {
    for (const Item& item : value_) sink.item(item);
  }
  sink.finish();
  const std::string bytes = output.take();
  MemoryInput input(bytes, {.name = "<result>"});
  return read_text(input, {.encoding = parameters.encoding});
}

std::string Outcome::describe() const {
  if (error_) return fmt::format("error {}: {}", error_->code(), error_->message());
  try {
    Serialization parameters = serialization();
    if (!parameters.is_set("method") && !value_.empty() && value_.first().type() != Type::node) {
      parameters.method = Serialization::Method::adaptive;
      parameters.item_separator = ", ";
    }
    return fmt::format("{}: {}", xsparql::describe(value_), serialize(parameters));
  } catch (const Error& error) {
    return fmt::format("{}, which serializes with error {}: {}", xsparql::describe(value_),
                       error.code(), error.message());
  }
}

}  // namespace xsparql::qt3
