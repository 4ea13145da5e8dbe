#pragma once

#include <cstdint>
#include <vector>

#include "adapters/rdf/statement_table.hpp"

namespace xsparql::rdf {

// Which blank nodes of an arranged table Turtle can write with no label.
class BlankNodes {
 public:
  enum class Form : std::uint8_t {
    named,      // By its IRI or label. So is every term that is no blank node.
    anonymous,  // It is the subject of one statement, and nothing else.
    nested,     // It is an object once, and what is said of it fits into that statement.
    written,    // It was nested, and has been written.
  };

  explicit BlankNodes(const StatementTable& table);

  Form form(TermId term) const { return nodes_[term].form; }
  void set_form(TermId blank, Form form) { nodes_[blank].form = form; }
  // The rows whose subject is a nested node.
  Rows description(TermId blank) const;

  struct Cell {
    TermId item = no_term;
    TermId rest = no_term;
  };
  // Whether it starts a chain of nested nodes that `( )` says all about.
  bool is_list(TermId head);
  // No item if the term is no nested node with just an rdf:first and an rdf:rest.
  Cell cell(TermId term) const;
  TermId nil() const { return nil_; }

 private:
  struct Node {
    std::uint32_t first_row = 0;
    std::uint32_t row_count = 0;
    Form form = Form::named;
    bool is_no_list = false;
  };

  Rows rows_;
  std::vector<Node> nodes_;
  TermId first_;
  TermId rest_;
  TermId nil_;
};

}  // namespace xsparql::rdf
