#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "adapters/rdf/prefix_table.hpp"
#include "adapters/rdf/spelling.hpp"
#include "adapters/rdf/statement_table.hpp"
#include "adapters/rdf/writer.hpp"

// The writer of each format. make_writer() sees to it that each gets only what it can express.
namespace xsparql::rdf {

// Appends a statement and a line feed. Only its object, which a space follows, and its annotation
// may have quotes.
using LineSpelling = std::function<void(std::string&, const Quad&)>;

// One statement on each line. With no spelling it writes N-Quads, of which N-Triples is the part
// with no named graph.
std::unique_ptr<QuadWriter> make_line_writer(const WriterOptions& options, Output& output,
                                             LineSpelling spell = {});

struct Document {
  StatementTable statements;  // Arranged.
  PrefixTable prefixes;
  std::string base;
};

// TriG if there are named graphs, Annotated Turtle if there are annotations, else Turtle.
void write_turtle_family(const Document& document, Output& output);
// Writes the directives of any of those, and gives the spelling of the statements that follow.
LineSpelling start_turtle_lines(const Document& document, Output& output);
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
