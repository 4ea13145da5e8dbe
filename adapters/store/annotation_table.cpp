#include "adapters/store/annotation_table.hpp"

#include "runtime/model/atomize.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::store {

AnnotationTable::AnnotationTable(const annotations::Domain& domain, Texts texts, Item now)
    : domain_(&domain),
      size_(texts.starts.empty() ? 0 : texts.starts.size() - 1),
      unparsed_(std::make_unique<Unparsed>(std::move(texts), std::move(now),
                                           size_ / Unparsed::group_size + 1)) {}

const Item& AnnotationTable::parsed(AnnotationId id) const {
  const std::size_t group = id / Unparsed::group_size;
  const std::size_t first = group * Unparsed::group_size;
  unparsed_->is_parsed.ensure(group, [&] {
    std::vector<Item> values(std::min(Unparsed::group_size, size_ - first));
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = parse_stored(first + i);
    unparsed_->groups[group] = std::move(values);
  });
  return unparsed_->groups[group][id - first];
}

Item AnnotationTable::parse_stored(std::size_t id) const {
  const Texts& texts = unparsed_->texts;
  const auto bytes = texts.text.between(texts.starts[id], texts.starts[id + 1]);
  const std::string_view text(bytes.data(), bytes.size());
  if (utf8::first_invalid(text) != std::string_view::npos) {
    texts.text.fail("an annotation is not UTF-8");
  }
  try {
    return annotations::parse(text, {.domain = domain_, .now = unparsed_->now});
  } catch (const Error& error) {
    texts.text.fail(error.message());
  }
}

AnnotationTable::Texts AnnotationTable::texts() const {
  FlatArray<std::uint64_t> starts;
  FlatArray<char> text;
  for (AnnotationId id = 0; id < size_; ++id) {
    starts.push_back(text.size());
    text.append(string_of(at(id)));
  }
  if (size_ > 0) starts.push_back(text.size());
  return {std::move(starts), std::move(text)};
}

AnnotationId AnnotationInterner::intern(const Item& annotation) {
  if (!values_.empty() && annotation.is_identical(values_[last_])) return last_;
  const auto [entry, is_new] = ids_.try_emplace(annotation, static_cast<AnnotationId>(size()));
  if (is_new) values_.push_back(annotation);
  last_ = entry->second;
  return last_;
}

std::vector<Item> AnnotationInterner::take() && {
  ids_.clear();
  return std::move(values_);
}

}  // namespace xsparql::store
