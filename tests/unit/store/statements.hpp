#pragma once

#include <string>
#include <vector>

#include "adapters/store/store.hpp"
#include "adapters/store/store_file.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/sources/context.hpp"

// Statements as lines of words, which keeps these tests apart from any RDF syntax:
//
//   subject predicate object [graph] [. annotation]
//
// A word is a blank node _:b, a literal 'text, 'text@tag or 'text^datatype, or else an IRI.
namespace xsparql::testing {

using Lines = std::vector<std::string>;

inline TermView word_term(std::string_view word) {
  if (word.starts_with("_:")) return TermView::blank(word.substr(2));
  if (!word.starts_with('\'')) return TermView::iri(word);
  const std::size_t mark = word.find_first_of("@^");
  if (mark == std::string_view::npos) return TermView::literal(word.substr(1));
  const std::string_view text = word.substr(1, mark - 1);
  return word[mark] == '@' ? TermView::tagged(text, word.substr(mark + 1))
                           : TermView::literal(text, word.substr(mark + 1));
}

inline std::string term_word(const TermView& term) {
  const std::string text(term.text);
  if (term.kind != TermKind::literal) return term.kind == TermKind::blank ? "_:" + text : text;
  if (!term.language.empty()) return "'" + text + "@" + std::string(term.language);
  return "'" + text + (term.type == Type::string ? "" : "^" + std::string(term.datatype));
}

inline void add_line(std::string_view line, QuadSink& sink) {
  const std::size_t dot = line.find(" . ");
  const std::vector<std::string_view> words = split_at_space(line.substr(0, dot));
  sink.add({word_term(words.at(0)), word_term(words.at(1)), word_term(words.at(2)),
            words.size() > 3 ? word_term(words[3]) : TermView(),
            dot == std::string_view::npos ? Item() : annotations::parse(line.substr(dot + 3), {})});
}

inline Ref<const Dataset> dataset_of(const Lines& lines) {
  const auto builder = store::make_builder();
  for (const std::string& line : lines) add_line(line, *builder);
  return builder->finish();
}

struct LineSink final : QuadSink {
  void add(const Quad& quad) override {
    std::string& line = lines.emplace_back(term_word(quad.subject));
    for (const TermView& term : {quad.predicate, quad.object, quad.graph}) {
      if (term.kind != TermKind::none) line += " " + term_word(term);
    }
    if (!quad.annotation.is_absent()) line += " . " + string_of(quad.annotation);
  }
  void prefix(std::string_view prefix, std::string_view iri) override {
    lines.push_back("prefix " + std::string(prefix) + " " + std::string(iri));
  }

  Lines lines;
};

inline Lines lines_of(const Dataset& dataset) {
  LineSink sink;
  store::replay_prefixes(dataset, sink);
  dataset.replay(sink);
  return sink.lines;
}

inline std::string store_bytes(const Dataset& dataset) {
  StringOutput output;
  store::write_store_file(dataset, output);
  return output.take();
}

// As the first source of a run.
inline Ref<const Dataset> open_bytes(std::string_view bytes) {
  Context context({});
  MemoryInput input(bytes, {.name = "test.xstore"});
  return store::open_store_file(input, context);
}

}  // namespace xsparql::testing
