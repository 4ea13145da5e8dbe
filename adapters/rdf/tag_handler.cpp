#include "adapters/rdf/tag_handler.hpp"

#include "adapters/rdf/placing_errors.hpp"

namespace xsparql::rdf {

void TagHandler::start_element(Name name) {
  end_tag();
  name_ = name;
  place_ = reader_.place();
}

void TagHandler::namespace_binding(std::string_view prefix, std::string_view uri) {
  on_namespace(prefix, uri);
}

void TagHandler::attribute(Name name, std::string_view value) {
  if (attribute_count_ == attributes_.size()) attributes_.emplace_back();
  XmlAttribute& attribute = attributes_[attribute_count_++];
  attribute.name = name;
  attribute.value.assign(value);
}

void TagHandler::end_tag() {
  if (name_.empty()) return;
  const auto attributes = std::span(attributes_).first(std::exchange(attribute_count_, 0));
  placing_errors([&] { open(std::exchange(name_, {}), attributes); }, [&] { return place_; });
}

void TagHandler::end_element() {
  end_tag();
  placing_errors([&] { close(); }, [&] { return reader_.place(); });
}

void TagHandler::text(std::string_view text) {
  end_tag();
  placing_errors([&] { on_text(text); }, [&] { return place_; });
}

void TagHandler::comment(std::string_view text) {
  end_tag();
  on_comment(text);
}

void TagHandler::processing_instruction(Name target, std::string_view text) {
  end_tag();
  on_instruction(target, text);
}

}  // namespace xsparql::rdf
