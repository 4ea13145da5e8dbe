#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/xml/writing/page.hpp"

namespace xsparql::xml {

// Decides where lines break: between the children of an element that holds elements and no text.
// There, white space with a line break in it is old indentation, and gives way to the new. Any
// other text makes the content mixed, and nothing is then added at any depth inside.
class Indenter {
 public:
  struct Layout {
    bool is_inline = false;    // No break may touch it.
    bool is_verbatim = false;  // No break may come inside it.
    bool is_head = false;      // Its children are never inline.
  };

  explicit Indenter(Page& page) : page_(page) {}

  // Each comes before the markup is put on the page.
  void start_element(Layout layout);
  void end_element();
  void comment_or_instruction();
  // After a declaration at the top.
  void end_prolog_line() { levels_.back().edge = Edge::block; }
  // For xml:space, on the current element.
  void preserve_space(bool preserve) { levels_.back().preserves_space = preserve; }

  // Returns whether the caller is to write it. If not, it is white space that is held back.
  bool text(std::string_view text);

 private:
  // What the next child follows.
  enum class Edge : std::uint8_t { block, text };

  struct Level {
    std::uint64_t first_break = 0;
    Edge edge = Edge::block;
    bool is_inline = false;
    bool is_head = false;
    bool is_frozen = false;
    bool preserves_space = false;
    bool has_elements = false;

    bool may_break() const { return !is_frozen && !preserves_space; }
  };

  bool is_at_top() const { return levels_.size() == 1; }
  void separate(Edge next, std::size_t level);
  void freeze();
  void release_space();

  Page& page_;
  std::vector<Level> levels_{Level{.edge = Edge::text}};  // The first is the top level.
  std::string space_;
};

}  // namespace xsparql::xml
