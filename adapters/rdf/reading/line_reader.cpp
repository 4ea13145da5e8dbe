#include <string>

#include "adapters/rdf/byte_set.hpp"
#include "adapters/rdf/literal_view.hpp"
#include "adapters/rdf/placing_errors.hpp"
#include "adapters/rdf/reading/plain_line.hpp"
#include "adapters/rdf/reading/readers.hpp"
#include "adapters/rdf/reading/transcript.hpp"
#include "runtime/sources/text_decoding.hpp"

namespace xsparql::rdf {
namespace {

// A term whose text outlives Serd's call. Its string is used again for every line.
struct KeptTerm {
  RawTerm::Kind kind = RawTerm::Kind::none;
  std::string text;

  TermView node() const {
    if (kind == RawTerm::Kind::none) return {};
    return kind == RawTerm::Kind::blank ? TermView::blank(text) : TermView::iri(text);
  }
};

// Serd reads both formats as N-Quads, since its N-Triples grammar lets much of Turtle through. It
// gets the lines that are not plain, one at a time, and a statement goes on only when its whole
// line has proved good.
class LineReader final : SerdParser::Handler {
 public:
  LineReader(const Reading& reading, Format format)
      : reading_(reading),
        format_(format),
        window_(reading.input),
        label_prefix_(reading.context.fresh_label_prefix()) {}

  std::uint64_t read(BadLines bad_lines) {
    while (!window_.reaches_end()) {
      reading_.context.check_interrupt();
      window_.advance(window_.text().size());
      has_bad_bytes_ = bad_lines == BadLines::skip &&
                       window_.text().find(bad_byte_mark) != std::string_view::npos;
      for (std::string_view rest = window_.text(); !rest.empty();) {
        const std::size_t size = read_line(rest, bad_lines);
        rest.remove_prefix(std::min(size + 1, rest.size()));
      }
    }
    return skipped_;
  }

 private:
  // Returns the size of the first line.
  std::size_t read_line(std::string_view text, BadLines bad_lines) {
    std::size_t size = has_bad_bytes_ ? 0 : scan_plain_line(text, plain_);
    const auto place = [&] { return window_.place(text.substr(0, size)); };
    if (size != 0 && (plain_.graph.kind == RawTerm::Kind::none || format_ == Format::nquads)) {
      placing_errors([&] { send_plain(); }, place);
      return size;
    }
    size = line_ends.find(text);
    if (parse_or_skip(text.substr(0, size), bad_lines)) placing_errors([&] { send(); }, place);
    return size;
  }

  void send_plain() {
    const RawTerm& object = plain_.object;
    reading_.sink.add({plain_node(plain_.subject, subject_), TermView::iri(plain_.predicate.text),
                       object.kind == RawTerm::Kind::literal
                           ? literal_view(object.text, plain_.language, plain_.datatype.text)
                           : plain_node(object, object_),
                       plain_node(plain_.graph, graph_)});
  }

  // Only a blank node needs a copy.
  TermView plain_node(const RawTerm& term, KeptTerm& kept) const {
    if (term.kind == RawTerm::Kind::none) return {};
    if (term.kind == RawTerm::Kind::iri) return TermView::iri(term.text);
    return TermView::blank(kept.text.assign(label_prefix_).append(term.text));
  }

  // Returns whether the line holds a statement.
  bool parse_or_skip(std::string_view line, BadLines bad_lines) {
    constexpr ByteSet blanks(" \t");
    line.remove_prefix(blanks.skip(line));
    if (line.empty() || line[0] == '#') return false;
    try {
      if (has_bad_bytes_ && line.find(bad_byte_mark) != std::string_view::npos) {
        const Place place = window_.place(line);
        throw bad_byte_error().at(Place{place.file, place.line});
      }
      if (!parse_as_it_stands(line)) parse_token_by_token(line);
      check_escapes(line, window_);
      return true;
    } catch (const Error& error) {
      if (bad_lines == BadLines::fail) throw;
      reading_.context.warn(error);
      ++skipped_;
      return false;
    }
  }

  bool parse_as_it_stands(std::string_view line) {
    if (line[0] != '<' && line[0] != '_') return false;
    if (line.find('\0') != std::string_view::npos) return false;
    start_line(Labels::as_written);
    return !serd_.parse(line_.assign(line)) && quads_ == 1 && !is_doubtful_;
  }

  // For the few good lines that Serd cannot take as they stand, and to find the place of a fault.
  void parse_token_by_token(std::string_view line) {
    const Token fourth_term = transcribe(line);
    start_line(Labels::marked);
    if (const auto fault = serd_.parse(transcript_.text())) {
      throw fault_error(*fault, line, window_);
    }
    if (graph_.kind != RawTerm::Kind::none && format_ == Format::ntriples) {
      throw Error("", "N-Triples has no fourth term")
          .at(window_.place(fourth_term.text))
          .hint("if it names a graph, use --from nquads");
    }
  }

  // Returns the last token before the dot.
  Token transcribe(std::string_view line) {
    transcript_.clear();
    TurtleLexer lexer(line);
    Token last;
    Token token = lexer.next();
    if (token.is_string()) throw token_error(token, window_);
    for (; token.kind != TokenKind::end && !token.is('.'); token = lexer.next()) {
      check_token(token, last);
      transcript_.add(last = token);
    }
    if (!token.is('.')) {
      throw Error("", "this line does not end in a dot").at(window_.place(token.text));
    }
    if (last.kind == TokenKind::end) throw token_error(token, window_);
    transcript_.add(token);
    if (const Token extra = lexer.next(); extra.kind != TokenKind::end) {
      throw Error("", "{} has nothing after a statement's dot", names_of(format_).title)
          .at(window_.place(extra.text))
          .hint("start a new line; if this is an annotation, use --from attl");
    }
    return last;
  }

  void check_token(const Token& token, const Token& previous) const {
    if (token.is_faulty()) throw token_error(token, window_);
    const bool is_suffix = token.is('^') || token.kind == TokenKind::at_word;
    if (token.kind == TokenKind::iri || token.kind == TokenKind::blank_label ||
        (token.kind == TokenKind::string && token.text[0] == '"') ||
        (is_suffix && previous.is_string())) {
      return;
    }
    throw Error("", "{} is not {}", excerpt(token.text), names_of(format_).title)
        .at(window_.place(token.text))
        .hint("if the file is Turtle, use --from turtle");
  }

  enum class Labels : std::uint8_t { as_written, marked };

  void start_line(Labels labels) {
    labels_ = labels;
    quads_ = 0;
    is_doubtful_ = false;
  }

  void on_quad(const RawQuad& quad) override {
    ++quads_;
    keep(quad.subject, subject_);
    keep(quad.predicate, predicate_);
    keep(quad.object, object_);
    keep(quad.datatype, datatype_);
    keep(quad.graph, graph_);
    language_.assign(quad.language);
    is_doubtful_ |= !language_.empty() && !is_language_tag(language_);
    is_doubtful_ |= graph_.kind != RawTerm::Kind::none && format_ == Format::ntriples;
  }

  void keep(const RawTerm& term, KeptTerm& kept) {
    kept.kind = term.kind;
    if (term.kind == RawTerm::Kind::blank) {
      const auto label =
          labels_ == Labels::marked ? Transcript::unmarked_label(term.text) : term.text;
      is_doubtful_ |= !starts_as_blank_label(label) || label.ends_with('.');
      kept.text.assign(label_prefix_).append(label);
    } else if (term.kind != RawTerm::Kind::none) {
      is_doubtful_ |= term.kind == RawTerm::Kind::prefixed_name;
      kept.text.assign(term.text);
    }
  }

  TermView object() const {
    if (object_.kind != RawTerm::Kind::literal) return object_.node();
    return literal_view(object_.text, language_, datatype_.node().text);
  }

  void send() const {
    reading_.sink.add({subject_.node(), predicate_.node(), object(), graph_.node()});
  }

  const Reading& reading_;
  Format format_;
  TextWindow window_;
  std::string label_prefix_;
  SerdParser serd_{SerdParser::Grammar::nquads, *this};
  Transcript transcript_;
  std::string line_;
  RawQuad plain_;
  bool has_bad_bytes_ = false;  // In the window.
  std::uint64_t skipped_ = 0;

  // What Serd made of the line.
  Labels labels_ = Labels::as_written;
  std::size_t quads_ = 0;
  bool is_doubtful_ = false;  // It took what the format forbids.
  KeptTerm subject_;
  KeptTerm predicate_;
  KeptTerm object_;
  KeptTerm datatype_;
  KeptTerm graph_;
  std::string language_;
};

}  // namespace

std::uint64_t read_lines(const Reading& reading, Format format, BadLines bad_lines) {
  return LineReader(reading, format).read(bad_lines);
}

}  // namespace xsparql::rdf
