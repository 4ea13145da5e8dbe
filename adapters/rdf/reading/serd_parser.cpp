#include "adapters/rdf/reading/serd_parser.hpp"

#include <serd/serd.h>

#include <array>
#include <cstdio>
#include <new>
#include <utility>

#include "adapters/rdf/byte_set.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::rdf {
namespace {

// Serd never frees the subject of a statement, so one reader would grow with the file.
constexpr std::size_t bytes_per_generation = std::size_t{64} * 1024;

struct Rewording {
  std::string_view start;
  std::string_view message;
  std::string_view hint;
};

constexpr std::string_view escape_hint =
    R"(write a backslash as \\, and any character as \u and four hexadecimal digits)";
constexpr std::string_view absolute_hint =
    "N-Triples and N-Quads have only absolute IRIs; if this is Turtle, use --from turtle";

constexpr std::array<Rewording, 13> rewordings{{
    {"missing ';' or '.'", R"(expected ".", ";" or ",")", "is a dot missing before this?"},
    {"bad verb", "expected a predicate"},
    {"unexpected end of statement", "expected a predicate and an object"},
    {"expected prefixed name", "expected an object"},
    {"expected object", "expected an object"},
    {"expected digit", "expected an object"},
    {"expected: ':'", "expected an object", "write an IRI as <...> and a literal as \"...\""},
    {"bad literal", "expected the IRI of a datatype"},
    {"invalid escape", "invalid escape", escape_hint},
    {"invalid hexadecimal", "invalid escape", escape_hint},
    {"missing IRI scheme", "this IRI is relative", absolute_hint},
    {"bad IRI scheme", "this IRI is relative", absolute_hint},
    {"expected `<'", "expected an IRI in angle brackets"},
}};

SerdParser::Fault fault_of(const SerdError& error) {
  std::array<char, 200> buffer{};
  std::vsnprintf(buffer.data(), buffer.size(), error.fmt, *error.args);
  std::string_view message = trim_space(buffer.data());
  const std::size_t offset = error.col == 0 ? 0 : error.col - 1;
  for (const Rewording& rewording : rewordings) {
    if (!message.starts_with(rewording.start)) continue;
    return {offset, std::string(rewording.message), std::string(rewording.hint)};
  }
  // Serd quotes single bytes, which may be part of a character.
  message = message.substr(0, std::min(message.find(", not `"), utf8::first_invalid(message)));
  std::string text;
  constexpr ByteSet serd_quotes("`'");
  serd_quotes.append_escaping(text, message, [&](std::size_t) { text += '"'; });
  return {offset, std::move(text)};
}

std::string_view text_of(const SerdNode* node) {
  if (node == nullptr) return {};
  return {reinterpret_cast<const char*>(node->buf), node->n_bytes};
}

RawTerm raw_term(const SerdNode* node) {
  static_assert(static_cast<int>(RawTerm::Kind::literal) == SERD_LITERAL &&
                static_cast<int>(RawTerm::Kind::iri) == SERD_URI &&
                static_cast<int>(RawTerm::Kind::prefixed_name) == SERD_CURIE &&
                static_cast<int>(RawTerm::Kind::blank) == SERD_BLANK);
  if (node == nullptr) return {};
  return {static_cast<RawTerm::Kind>(node->type), text_of(node)};
}

}  // namespace

struct SerdParser::Callbacks {
  // No exception may cross Serd's frames. And Serd goes on after some faults, even in strict mode:
  // refusing all that follows stops it.
  template <class Action>
  static SerdStatus guard(void* handle, Action action) noexcept {
    auto& parser = *static_cast<SerdParser*>(handle);
    if (parser.fault_ || parser.exception_) return SERD_ERR_UNKNOWN;
    try {
      action(parser);
      return SERD_SUCCESS;
    } catch (...) {
      parser.exception_ = std::current_exception();
      return SERD_ERR_UNKNOWN;
    }
  }

  static SerdStatus base(void* handle, const SerdNode* iri) {
    return guard(handle, [&](SerdParser& parser) { parser.handler_.on_base(text_of(iri)); });
  }

  static SerdStatus prefix(void* handle, const SerdNode* name, const SerdNode* iri) {
    return guard(handle, [&](SerdParser& parser) {
      parser.handler_.on_prefix(text_of(name), text_of(iri));
    });
  }

  static SerdStatus statement(void* handle, SerdStatementFlags /*flags*/, const SerdNode* graph,
                              const SerdNode* subject, const SerdNode* predicate,
                              const SerdNode* object, const SerdNode* datatype,
                              const SerdNode* language) {
    return guard(handle, [&](SerdParser& parser) {
      parser.handler_.on_quad({raw_term(subject), raw_term(predicate), raw_term(object),
                               raw_term(datatype), text_of(language), raw_term(graph)});
    });
  }

  static SerdStatus error(void* handle, const SerdError* error) {
    return guard(handle, [&](SerdParser& parser) { parser.fault_ = fault_of(*error); });
  }
};

void SerdParser::Free::operator()(SerdReaderImpl* reader) const { serd_reader_free(reader); }

void SerdParser::renew() {
  reader_.reset(serd_reader_new(grammar_ == Grammar::turtle ? SERD_TURTLE : SERD_NQUADS, this,
                                nullptr, Callbacks::base, Callbacks::prefix, Callbacks::statement,
                                nullptr));
  if (!reader_) throw std::bad_alloc();
  serd_reader_set_strict(reader_.get(), true);
  serd_reader_set_error_sink(reader_.get(), Callbacks::error, this);
  ++generation_;
  bytes_in_generation_ = 0;
}

std::optional<SerdParser::Fault> SerdParser::parse(const std::string& text) {
  if (!reader_ || bytes_in_generation_ > bytes_per_generation) renew();
  bytes_in_generation_ += text.size();
  const SerdStatus status =
      serd_reader_read_string(reader_.get(), reinterpret_cast<const std::uint8_t*>(text.c_str()));
  if (status == SERD_SUCCESS && !fault_ && !exception_) return std::nullopt;
  reader_.reset();
  std::optional<Fault> fault = std::exchange(fault_, std::nullopt);
  if (exception_) std::rethrow_exception(std::exchange(exception_, nullptr));
  return fault ? std::move(fault) : Fault{.message = "this statement is not valid"};
}

}  // namespace xsparql::rdf
