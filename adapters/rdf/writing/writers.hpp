#pragma once

#include <memory>
#include <string>
#include <vector>

#include "adapters/rdf/prefix_table.hpp"
#include "adapters/rdf/quad_writer.hpp"
#include "adapters/rdf/spelling.hpp"
#include "adapters/rdf/statement_table.hpp"
#include "runtime/sources/output.hpp"

// The writer of each format. make_writer() sees to it that each gets only what it can express.
namespace xsparql::rdf {

// N-Quads, of which N-Triples is the part with no named graph.
std::unique_ptr<QuadWriter> make_line_writer(Duplicates duplicates, Output& output);

struct Document {
  StatementTable statements;  // Arranged.
  PrefixTable prefixes;
  std::string base;
};

// TriG if there are named graphs, Annotated Turtle if there are annotations, else Turtle.
void write_turtle_family(const Document& document, Output& output);
void write_rdf_xml(const Document& document, Output& output);
void write_json_ld(const Document& document, Output& output);

// Labels blank nodes b1, b2, ... in the order in which they are written.
class BlankLabels {
 public:
  explicit BlankLabels(const TermTable& terms) : numbers_(terms.size()) {}

  void append(std::string& out, TermId blank) {
    if (numbers_[blank] == 0) numbers_[blank] = ++count_;
    append_number(out += 'b', numbers_[blank]);
  }

 private:
  std::vector<std::uint32_t> numbers_;
  std::uint32_t count_ = 0;
};

}  // namespace xsparql::rdf
