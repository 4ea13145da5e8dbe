#include <string>

#include "adapters/rdf/literal_view.hpp"
#include "adapters/rdf/placing_errors.hpp"
#include "adapters/rdf/reading/annotation_text.hpp"
#include "adapters/rdf/reading/readers.hpp"
#include "adapters/rdf/reading/transcript.hpp"
#include "adapters/rdf/reading/turtle_scope.hpp"
#include "adapters/rdf/spelling.hpp"
#include "runtime/model/characters.hpp"

namespace xsparql::rdf {
namespace {

// A directive, the triples up to a dot or `}`, or the name before a `{`.
struct Statement {
  Token first;
  Token last;              // The one that ended it.
  std::size_t tokens = 0;  // Before the last.

  std::string_view text() const { return {first.text.data(), last.text.data() + last.text.size()}; }
  bool is_directive() const {
    return first.kind == TokenKind::at_word || first.is_keyword("prefix") ||
           first.is_keyword("base");
  }
};

bool ends_statement(const Token& token, const Statement& statement) {
  if (token.kind == TokenKind::end || token.is('.') || token.is('{') || token.is('}')) return true;
  return token.kind == TokenKind::iri && statement.first.kind == TokenKind::word &&
         statement.is_directive();
}

bool is_allowed_word(const Token& token, const Statement& statement) {
  if (statement.tokens > 0)
    return token.text == "a" || token.text == "true" || token.text == "false";
  return token.is_keyword("prefix") || token.is_keyword("base") || token.is_keyword("graph");
}

// Cuts the text into statements, and has Serd parse each. That gives what Serd alone cannot: a
// bound on its recursion, the place of an undeclared prefix, and the text behind a dot.
class TurtleReader final : SerdParser::Handler {
 public:
  TurtleReader(const Reading& reading, const TurtleDialect& dialect)
      : reading_(reading),
        dialect_(dialect),
        window_(reading.input),
        scope_(reading.base, dialect.domain, reading.context.now()),
        label_prefix_(reading.context.fresh_label_prefix()) {
    if (dialect.prefixes == nullptr) return;
    for (const auto& [prefix, iri] : dialect.prefixes->bindings()) scope_.set_prefix(prefix, iri);
  }

  void read() {
    for (;;) {
      reading_.context.check_interrupt();
      TurtleLexer lexer(window_.text(), at_);
      if (!read_statement(lexer)) {
        at_ = window_.advance(window_.begin_of(statement_.first.text));
      } else if (statement_.last.kind == TokenKind::end) {
        return;
      } else {
        at_ = lexer.offset();
      }
    }
  }

 private:
  using Annotations = TurtleDialect::Annotations;

  Error error_at(const Token& token, std::string_view message) const {
    return Error("", "{}", message).at(window_.place(token.text));
  }

  // Any error of the action is about this part, even a limit on its size.
  template <class Action>
  void interpreting(std::string_view part, Action action) const {
    try {
      action();
    } catch (Error& error) {
      error = std::move(error).at(window_.place(part));
      throw;
    }
  }

  // Returns false if the window ends too soon. It has then changed nothing.
  bool read_statement(TurtleLexer& lexer) {
    statement_ = {.first = lexer.next()};
    if (statement_.first.text == "@domain") {
      read_domain(lexer);
      return true;
    }
    if (!scan(lexer)) return false;
    check_escapes(statement_.text(), window_);
    if (statement_.last.is('{')) {
      open_graph();
    } else if (statement_.is_directive()) {
      read_directive();
    } else if (statement_.last.is('.')) {
      if (!read_annotation(lexer)) return false;
      read_triples();
    } else if (statement_.last.is('}')) {
      close_graph();
    } else {
      check_end();
    }
    return true;
  }

  // Transcribes all but the last token.
  bool scan(TurtleLexer& lexer) {
    transcript_.clear();
    std::size_t depth = 0;
    Token& token = statement_.last;
    for (token = statement_.first; !ends_statement(token, statement_); token = lexer.next()) {
      if (token.kind == TokenKind::unclosed_long_string && !window_.reaches_end()) return false;
      if (token.is_faulty() ||
          (token.kind == TokenKind::word && !is_allowed_word(token, statement_))) {
        throw token_error(token, window_);
      }
      if ((token.is(']') || token.is(')')) && depth > 0) --depth;
      if ((token.is('[') || token.is('(')) && ++depth > max_turtle_nesting) {
        throw error_at(token, fmt::format("brackets nest more than {} deep", max_turtle_nesting))
            .hint("give the inner nodes labels, such as _:n1");
      }
      transcript_.add(token);
      ++statement_.tokens;
    }
    return token.kind != TokenKind::end || window_.reaches_end();
  }

  void parse() {
    if (const auto fault = serd_.parse(transcript_.text())) {
      throw fault_error(*fault, statement_.text(), window_);
    }
  }

  void check_subject() const {
    const Token& first = statement_.first;
    if (first.is_name() || first.kind == TokenKind::blank_label || first.is('[') || first.is('(')) {
      return;
    }
    const bool may_be_annotation = !first.starts_line && dialect_.annotations == Annotations::never;
    throw fault_error({.message = "expected a subject"}, statement_.text(), window_)
        .hint(may_be_annotation ? "if this is an annotation, use --from attl" : "");
  }

  void read_triples() {
    check_subject();
    transcript_.add(".");
    has_triples_ = false;
    placing_errors([&] { parse(); }, [&] { return window_.place(statement_.first.text); });
    if (!has_triples_) throw error_at(statement_.last, "expected a predicate and an object");
  }

  void read_directive() {
    const Token& first = statement_.first;
    if (first.kind == TokenKind::at_word && first.text != "@prefix" && first.text != "@base") {
      throw error_at(first, fmt::format("unknown directive {}", first.text))
          .hint("Turtle has @prefix and @base, in lower case");
    }
    if (is_in_graph_) throw error_at(first, "a directive cannot stand inside a graph's braces");
    if (statement_.last.kind == TokenKind::end) {
      throw error_at(first, "the input ends inside this directive");
    }
    transcript_.add(statement_.last);
    parse();
  }

  void read_domain(TurtleLexer& lexer) {
    const Token& directive = statement_.last = statement_.first;
    if (dialect_.annotations == Annotations::never) {
      throw error_at(directive, "@domain is a directive of Annotated Turtle")
          .hint("use --from attl");
    }
    const std::size_t begin = lexer.offset();
    Token dot = lexer.next();
    while (!dot.ends_line() && !dot.is('.')) dot = lexer.next();
    const std::string_view name =
        trim_space(window_.text().substr(begin, window_.begin_of(dot.text) - begin));
    if (dot.ends_line() || name.empty()) {
      throw error_at(directive, "@domain needs a name and a dot on its line")
          .hint("as in: @domain temporal .");
    }
    interpreting(name, [&] { scope_.set_domain(annotations::named_domain(name)); });
  }

  // Moves the lexer past it. Returns false if the window ends too soon.
  bool read_annotation(TurtleLexer& lexer) {
    quad_.annotation = {};
    if (dialect_.annotations == Annotations::never) return true;
    if (dialect_.annotations == Annotations::where_evident) {
      const Sequel sequel = classify_rest_of_line(lexer);
      if (sequel == Sequel::turtle) return true;
      if (sequel == Sequel::annotation_if_last && !window_.reaches_end()) return false;
    }
    const std::string_view text = rest_of_line(lexer);
    if (text.empty()) return true;
    interpreting(text, [&] { quad_.annotation = scope_.annotation(text); });
    lexer = TurtleLexer(window_.text(), window_.end_of(text));
    return true;
  }

  void open_graph() {
    if (!dialect_.has_graphs) {
      throw error_at(statement_.last, "Turtle has no graphs in braces")
          .hint("if the file is TriG, use --from trig");
    }
    if (is_in_graph_) throw error_at(statement_.last, "a graph cannot stand inside another");
    if (statement_.tokens > 0) read_graph_name();
    is_in_graph_ = true;
  }

  // Serd's own TriG is lax, so it is given the name as the subject of a triple.
  void read_graph_name() {
    TurtleLexer lexer(statement_.text());
    if (statement_.first.is_keyword("graph")) lexer.next();
    const Token name = lexer.next();
    const bool is_anonymous = name.is('[') && lexer.next().is(']');
    const bool is_name = is_anonymous || name.is_name() || name.kind == TokenKind::blank_label;
    if (!is_name || !lexer.next().is('{')) {
      throw error_at(name, "expected one IRI or blank node as the name of this graph");
    }
    statement_.first = name;
    transcript_.clear();
    transcript_.add(name);
    transcript_.add(is_anonymous ? "] a () ." : "a () .");
    is_naming_graph_ = true;
    parse();
    is_naming_graph_ = false;
  }

  void close_graph() {
    if (!is_in_graph_) throw token_error(statement_.last, window_);
    if (statement_.tokens > 0) read_triples();
    is_in_graph_ = false;
    quad_.graph = {};
  }

  void check_end() {
    const std::string_view text = trim_space(window_.text());
    const Token end{.text = text.substr(text.size())};
    if (statement_.tokens > 0) {
      check_subject();
      throw error_at(end, "the input ends inside a statement")
          .hint("the last dot is missing, or the file was cut short");
    }
    if (is_in_graph_) throw error_at(end, "the input ends before the \"}\" of a graph");
  }

  void on_base(std::string_view iri) override { scope_.set_base(iri); }

  void on_prefix(std::string_view marked_prefix, std::string_view iri) override {
    const std::string_view prefix = Transcript::unmarked_name(marked_prefix);
    reading_.sink.prefix(prefix, scope_.set_prefix(prefix, iri));
  }

  void on_quad(const RawQuad& raw) override {
    if (is_naming_graph_) {
      graph_name_ = term_item(node(raw.subject, subject_));
      quad_.graph = view_of(graph_name_);
      return;
    }
    quad_.subject = node(raw.subject, subject_);
    quad_.predicate = node(raw.predicate, predicate_);
    quad_.object = object(raw);
    has_triples_ = true;
    reading_.sink.add(quad_);
  }

  TermView object(const RawQuad& raw) {
    if (raw.object.kind != RawTerm::Kind::literal) return node(raw.object, object_);
    return literal_view(raw.object.text, raw.language, node(raw.datatype, object_).text);
  }

  TermView node(const RawTerm& raw, std::string& scratch) const {
    if (raw.kind == RawTerm::Kind::none) return {};
    if (raw.kind == RawTerm::Kind::iri) return TermView::iri(scope_.resolve(raw.text, scratch));
    if (raw.kind == RawTerm::Kind::blank) return TermView::blank(label(raw.text, scratch));
    const std::string_view name = Transcript::unmarked_name(raw.text);
    if (const auto iri = scope_.expand(name, scratch)) return TermView::iri(*iri);
    throw undeclared_prefix(name.substr(0, name.find(':')));
  }

  std::string_view label(std::string_view raw, std::string& scratch) const {
    scratch.assign(label_prefix_);
    if (Transcript::is_marked_label(raw)) return scratch.append(Transcript::unmarked_label(raw));
    // No written label starts with a hyphen.
    append_number(scratch += '-', serd_.generation());
    return scratch.append(raw);
  }

  Error undeclared_prefix(std::string_view prefix) const {
    const std::string start = fmt::format("{}:", prefix);
    TurtleLexer lexer(statement_.text());
    Token token = lexer.next();
    while (token.kind != TokenKind::end && !token.text.starts_with(start)) token = lexer.next();
    return error_at(token, fmt::format("undeclared prefix \"{}\"", start))
        .hint(scope_.hint_for_undeclared(prefix));
  }

  const Reading& reading_;
  const TurtleDialect& dialect_;
  TextWindow window_;
  std::size_t at_ = 0;
  TurtleScope scope_;
  std::string label_prefix_;
  SerdParser serd_{SerdParser::Grammar::turtle, *this};

  Statement statement_;
  Transcript transcript_;
  bool has_triples_ = false;
  bool is_in_graph_ = false;
  bool is_naming_graph_ = false;
  Item graph_name_;

  // The statement on its way to the sink, and room for the text of its terms.
  Quad quad_;
  std::string subject_;
  std::string predicate_;
  std::string object_;
};

}  // namespace

void read_turtle_dialect(const Reading& reading, const TurtleDialect& dialect) {
  TurtleReader(reading, dialect).read();
}

}  // namespace xsparql::rdf
