#include "adapters/xml/reading/tree_loader.hpp"

#include <algorithm>

#include "runtime/model/vocabulary.hpp"

namespace xsparql::xml {

TreeLoader::TreeLoader(const XmlSyntax::Wanted& wanted, Item base_uri,
                       XmlSyntax::PartConsumer consume)
    : base_uri_(std::move(base_uri)),
      document_uri_(wanted.document_uri),
      consume_(consume),
      gives_parts_(wanted.records.has_value()) {
  if (wanted.projection != nullptr) matcher_.emplace(*wanted.projection, wanted.records);
}

void TreeLoader::expect(std::uint64_t source_size) {
  if (!gives_parts_) builder_.expect(source_size);
}

void TreeLoader::start_document() {
  builder_.start_document();
  if (!matcher_) return;
  open_.push_back({&matcher_->document(), true});
  inside_ = top().keeps_all ? Inside::all : Inside::some;
}

void TreeLoader::end_document() {
  builder_.end_document();
  consume_(builder_.finish(base_uri_, document_uri_));
}

void TreeLoader::start_element(Name name) {
  if (inside_ != Inside::some || !matcher_) {
    ++unmatched_depth_;
    if (inside_ == Inside::all) builder_.start_element(name);
    return;
  }
  PathMatcher::State& state = matcher_->child(*open_.back().state, name);
  // Where text is kept, so are the elements that divide it.
  const bool is_kept = state.is_selected || top().keeps_leaves || open_.size() == 1;
  if (!is_kept && state.steps.empty()) {
    inside_ = Inside::nothing;
    unmatched_depth_ = 1;
    return;
  }
  builder_.start_element(name);
  open_.push_back({&state, is_kept});
  open_records_ += state.is_record ? 1 : 0;
  if (state.keeps_all) inside_ = Inside::all;
}

void TreeLoader::end_element() {
  if (unmatched_depth_ == 0) return close_matched();
  --unmatched_depth_;
  if (inside_ == Inside::all) {
    builder_.end_element();
  } else if (unmatched_depth_ == 0) {
    inside_ = Inside::some;
  }
}

void TreeLoader::close_matched() {
  // Small enough to stay in the cache, and large enough to repay the copying of its ancestors.
  constexpr std::size_t part_bytes = std::size_t{128} << 10U;
  const Open closed = open_.back();
  open_.pop_back();
  inside_ = Inside::some;
  if (!closed.is_kept) return builder_.drop_element();
  builder_.end_element();
  open_.back().is_kept = true;
  open_records_ -= closed.state->is_record ? 1 : 0;
  if (gives_parts_ && open_records_ == 0 && open_.size() > 1 && builder_.new_bytes() >= part_bytes)
    consume_(builder_.split(base_uri_, document_uri_));
}

bool TreeLoader::wants_attribute(Name name) const {
  if (inside_ != Inside::some) return inside_ == Inside::all;
  const std::vector<const NodeTest*>& tests = top().attributes;
  return std::any_of(tests.begin(), tests.end(),
                     [&](const NodeTest* test) { return test->matches_name(name); }) ||
         (name.prefix_id() != 0 && name.uri() == vocabulary::xml);
}

void TreeLoader::namespace_binding(std::string_view prefix, std::string_view uri) {
  if (inside_ != Inside::nothing) builder_.namespace_binding(prefix, uri);
}

void TreeLoader::attribute(Name name, std::string_view value) {
  if (wants_attribute(name)) builder_.attribute(name, value);
}

void TreeLoader::text(std::string_view text) {
  if (wants_leaves()) builder_.text(text);
}

void TreeLoader::comment(std::string_view text) {
  if (wants_leaves()) builder_.comment(text);
}

void TreeLoader::processing_instruction(Name target, std::string_view text) {
  if (wants_leaves()) builder_.processing_instruction(target, text);
}

}  // namespace xsparql::xml
