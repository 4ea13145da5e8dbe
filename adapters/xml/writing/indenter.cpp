#include "adapters/xml/writing/indenter.hpp"

#include <algorithm>

namespace xsparql::xml {

void Indenter::start_element(Layout layout) {
  Level& parent = levels_.back();
  const bool is_inline = layout.is_inline && !parent.is_head;
  separate(is_inline ? Edge::text : Edge::block, levels_.size() - 1);
  parent.has_elements = true;
  levels_.push_back({.first_break = page_.break_count(),
                     .is_inline = is_inline,
                     .is_head = layout.is_head,
                     .is_frozen = parent.is_frozen || is_inline || layout.is_verbatim,
                     .preserves_space = parent.preserves_space});
}

void Indenter::end_element() {
  if (!levels_.back().has_elements) freeze();
  separate(Edge::block, levels_.size() - 2);
  const Edge edge = levels_.back().is_inline ? Edge::text : Edge::block;
  levels_.pop_back();
  levels_.back().edge = edge;
}

void Indenter::comment_or_instruction() {
  separate(Edge::block, levels_.size() - 1);
  if (is_at_top()) levels_.back().edge = Edge::block;
}

bool Indenter::text(std::string_view text) {
  Level& level = levels_.back();
  if (is_at_top()) {
    // The items of a sequence are not mixed content.
    level.edge = Edge::text;
    return true;
  }
  const auto is_space = [](char c) { return c == ' ' || c == '\n' || c == '\t'; };
  if (!std::all_of(text.begin(), text.end(), is_space)) freeze();
  if (!level.may_break()) return true;
  space_ += text;
  return false;
}

// Deals with the gap before the next markup.
void Indenter::separate(Edge next, std::size_t level) {
  if (!space_.empty() && space_.find('\n') == std::string::npos) freeze();
  const Level& current = levels_.back();
  if (current.may_break() && current.edge == Edge::block && next == Edge::block) {
    page_.propose_break(space_, level);
    space_.clear();
  } else {
    release_space();
  }
}

void Indenter::freeze() {
  Level& level = levels_.back();
  if (!std::exchange(level.is_frozen, true)) page_.withdraw_breaks(level.first_break);
  release_space();
}

void Indenter::release_space() {
  page_.put(space_);
  space_.clear();
}

}  // namespace xsparql::xml
