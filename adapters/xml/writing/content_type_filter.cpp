#include "adapters/xml/writing/content_type_filter.hpp"

#include <fmt/core.h>

#include "runtime/model/characters.hpp"

namespace xsparql::xml {

ContentTypeFilter::ContentTypeFilter(const Serialization& parameters, Output& output)
    : html_(parameters),
      content_type_(fmt::format("{}; charset={}",
                                parameters.media_type.empty() ? "text/html" : parameters.media_type,
                                parameters.encoding)),
      writer_(parameters, output) {}

XmlHandler& ContentTypeFilter::content() {
  if (!due_.empty()) {
    writer_.start_element(std::exchange(due_, {}));
    writer_.attribute(Name({}, "http-equiv"), "Content-Type");
    writer_.attribute(Name({}, "content"), content_type_);
    writer_.end_element();
  }
  return *target_;
}

void ContentTypeFilter::start_element(Name name) {
  content();
  if (head_depth_ != 0 && depth_ == head_depth_ && html_.is(name, "meta")) target_ = &held_;
  target_->start_element(name);
  ++depth_;
  if (head_depth_ == 0 && html_.is(name, "head")) {
    head_depth_ = depth_;
    due_ = Name(name.uri(), "meta", name.prefix());
  }
}

void ContentTypeFilter::end_element() {
  content().end_element();
  if (depth_-- == head_depth_) head_depth_ = 0;
  if (!held_.is_complete()) return;
  const Item meta = held_.finish();
  target_ = &writer_;
  if (!std::exchange(holds_content_type_, false)) replay(Node(meta), writer_);
}

void ContentTypeFilter::attribute(Name name, std::string_view value) {
  if (target_ == &held_ && equal_ignoring_ascii_case(name.local(), "http-equiv") &&
      equal_ignoring_ascii_case(trim_space(value), "content-type")) {
    holds_content_type_ = true;
  }
  target_->attribute(name, value);
}

}  // namespace xsparql::xml
