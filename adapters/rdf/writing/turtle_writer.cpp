#include <deque>

#include "adapters/rdf/byte_set.hpp"
#include "adapters/rdf/writing/blank_nodes.hpp"
#include "adapters/rdf/writing/writers.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::rdf {
namespace {

std::string domain_directive(const annotations::Domain& domain) {
  return fmt::format("@domain {} .\n", annotations::domain_name(domain));
}

std::string spell_annotation(const Item& annotation, const annotations::Domain& domain) {
  std::string text = annotations::widen(annotation, domain).object<Printable>().text();
  if (line_ends.find(text) == text.size()) return text;
  throw Error("", "the annotation {} does not fit on one line", excerpt(text))
      .hint("use --annotations reified");
}

// Each on a line.
std::string directives_of(const Document& document) {
  std::string text;
  const auto add = [&](std::string_view start, std::string_view iri) {
    append_iri(text += start, iri);
    text += " .\n";
  };
  if (const annotations::Domain* domain = document.statements.domain())
    text = domain_directive(*domain);
  if (is_absolute_iri(document.base)) add("@base ", document.base);
  for (const auto& [prefix, iri] : document.prefixes.bindings())
    add(fmt::format("@prefix {}: ", prefix), iri);
  return text;
}

void append_turtle_line(std::string& out, const Quad& quad, const PrefixTable& prefixes) {
  const auto append = [&](const TermView& term) {
    if (term.kind == TermKind::iri) {
      prefixes.append_name(out, term.text);
    } else if (term.kind == TermKind::blank) {
      append_blank(out, term.text);
    } else {
      append_quoted(out, term.text);
      prefixes.append_suffix(out, term);
    }
    out += ' ';
  };
  const bool is_named = quad.graph.kind != TermKind::none;
  if (is_named) {
    append(quad.graph);
    out += "{ ";
  }
  for (const TermView* term : {&quad.subject, &quad.predicate, &quad.object}) append(*term);
  out += is_named ? "}\n" : ".\n";
}

class TurtleWriter {
 public:
  TurtleWriter(const Document& document, Output& output)
      : document_(document),
        terms_(document.statements.terms()),
        output_(output),
        blanks_(document.statements),
        labels_(terms_),
        annotation_texts_(document.statements.annotation_count()) {}

  void write() {
    const std::string directives = directives_of(document_);
    output_.write(directives);
    has_paragraph_ = !directives.empty();
    for (Rows rows = document_.statements.rows(); !rows.empty();) {
      const Rows graph = take_run(rows, &Row::graph);
      if (graph[0].graph == no_term) {
        write_subjects(graph);
      } else {
        write_named_graph(graph);
      }
    }
  }

 private:
  using Form = BlankNodes::Form;

  // Deeper nodes get labels: they would be hard to read, and some readers would refuse them.
  static constexpr std::size_t deepest_nesting = 12;
  // A line that has grown past this takes no further object.
  static constexpr std::size_t full_line = 72;

  void end_line() {
    output_.write(line_ += '\n');
    line_.clear();
  }

  void new_line() {
    end_line();
    line_.append(2 * indent_, ' ');
  }

  // Paragraphs have an empty line between them.
  void start_paragraph() {
    if (std::exchange(has_paragraph_, true)) end_line();
  }

  void write_named_graph(Rows graph) {
    start_paragraph();
    write_term(graph[0].graph);
    line_ += " {";
    end_line();
    has_paragraph_ = false;
    indent_ = 1;
    write_subjects(graph);
    indent_ = 0;
    line_ = "}";
    end_line();
  }

  void write_subjects(Rows graph) {
    for (Rows rest = graph; !rest.empty();) {
      const Rows subject = take_run(rest, &Row::subject);
      const Form form = blanks_.form(subject[0].subject);
      if (form == Form::named || form == Form::anonymous) write_with_offshoots(subject);
    }
    // What is still unwritten hangs on a cycle, which a label breaks.
    for (Rows rest = graph; !rest.empty();) {
      const Rows subject = take_run(rest, &Row::subject);
      if (blanks_.form(subject[0].subject) != Form::nested) continue;
      blanks_.set_form(subject[0].subject, Form::written);
      write_with_offshoots(subject);
    }
  }

  void write_with_offshoots(Rows subject) {
    write_statements(subject);
    for (; !too_deep_.empty(); too_deep_.pop_front()) write_statements(too_deep_.front());
  }

  // One for each annotation.
  void write_statements(Rows subject) {
    start_paragraph();
    while (!subject.empty()) {
      const Rows statement = take_run(subject, &Row::annotation);
      line_.append(2 * indent_, ' ');
      write_term(statement[0].subject);
      line_ += ' ';
      ++indent_;
      write_predicates(statement);
      --indent_;
      line_ += " .";
      if (statement[0].annotation != 0) (line_ += ' ') += annotation_text(statement[0].annotation);
      end_line();
    }
  }

  void write_predicates(Rows rows) {
    for (;;) {
      const Rows predicate = take_run(rows, &Row::predicate);
      const std::string_view iri = terms_[predicate[0].predicate].text;
      if (iri == vocabulary::rdf_type) {
        line_ += 'a';
      } else {
        document_.prefixes.append_name(line_, iri);
      }
      write_objects(predicate);
      if (rows.empty()) return;
      line_ += " ;";
      new_line();
    }
  }

  void write_objects(Rows rows) {
    line_ += ' ';
    write_object(rows[0].object);
    for (const Row& row : rows.subspan(1)) {
      line_ += ',';
      separate();
      write_object(row.object);
    }
  }

  void separate() {
    if (line_.size() > full_line) {
      new_line();
      line_ += ' ';
    }
    line_ += ' ';
  }

  void write_object(TermId object) {
    if (object == blanks_.nil()) {
      line_ += "()";
    } else if (blanks_.form(object) != Form::nested) {
      write_term(object);
    } else if (depth_ == deepest_nesting && !blanks_.description(object).empty()) {
      blanks_.set_form(object, Form::written);
      too_deep_.push_back(blanks_.description(object));
      write_term(object);
    } else {
      ++depth_;
      blanks_.is_list(object) ? write_list(object) : write_nested(object);
      --depth_;
    }
  }

  void write_list(TermId node) {
    line_ += '(';
    while (node != blanks_.nil()) {
      const BlankNodes::Cell cell = blanks_.cell(node);
      blanks_.set_form(node, Form::written);
      separate();
      write_object(cell.item);
      node = cell.rest;
    }
    line_ += " )";
  }

  void write_nested(TermId blank) {
    const Rows rows = blanks_.description(blank);
    blanks_.set_form(blank, Form::written);
    if (rows.empty()) {
      line_ += "[]";
    } else if (rows.size() == 1 && blanks_.form(rows[0].object) != Form::nested) {
      line_ += "[ ";
      write_predicates(rows);
      line_ += " ]";
    } else {
      line_ += '[';
      ++indent_;
      new_line();
      write_predicates(rows);
      --indent_;
      new_line();
      line_ += ']';
    }
  }

  void write_term(TermId id) {
    const TermView term = terms_[id];
    if (term.kind == TermKind::iri) {
      document_.prefixes.append_name(line_, term.text);
    } else if (term.kind == TermKind::literal) {
      write_literal(term);
    } else if (blanks_.form(id) == Form::anonymous) {
      line_ += "[]";
    } else {
      labels_.append(line_ += "_:", id);
    }
  }

  void write_literal(const TermView& literal) {
    if (is_bare_literal(literal)) {
      line_ += literal.text;
      return;
    }
    const bool has_lines = literal.text.find('\n') != std::string_view::npos;
    (has_lines ? append_long_quoted : append_quoted)(line_, literal.text);
    document_.prefixes.append_suffix(line_, literal);
  }

  const std::string& annotation_text(std::uint32_t id) {
    std::string& text = annotation_texts_[id];
    const StatementTable& table = document_.statements;
    if (text.empty()) text = spell_annotation(table.annotation(id), *table.domain());
    return text;
  }

  const Document& document_;
  const TermTable& terms_;
  Output& output_;
  BlankNodes blanks_;
  BlankLabels labels_;
  std::vector<std::string> annotation_texts_;
  std::deque<Rows> too_deep_;

  std::string line_;
  std::size_t indent_ = 0;
  std::size_t depth_ = 0;
  bool has_paragraph_ = false;
};

}  // namespace

void write_turtle_family(const Document& document, Output& output) {
  TurtleWriter(document, output).write();
}

LineSpelling start_turtle_lines(const Document& document, Output& output) {
  output.write(directives_of(document));
  return [prefixes = document.prefixes, domain = document.statements.domain()](
             std::string& out, const Quad& quad) mutable {
    if (annotations::is_top(quad.annotation)) return append_turtle_line(out, quad, prefixes);
    // The domain only ever widens, so no line with a directive is dropped as a repeat.
    const annotations::Domain* wider =
        annotations::common_domain(domain, &annotations::domain_of(quad.annotation));
    const std::string annotation = spell_annotation(quad.annotation, *wider);
    if (std::exchange(domain, wider) != wider) out += domain_directive(*wider);
    append_turtle_line(out, quad, prefixes);
    out.insert(out.size() - 1, ' ' + annotation);
  };
}

}  // namespace xsparql::rdf
