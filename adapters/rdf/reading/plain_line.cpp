#include "adapters/rdf/reading/plain_line.hpp"

#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "adapters/rdf/byte_set.hpp"
#include "adapters/rdf/turtle_lexer.hpp"

namespace xsparql::rdf {
namespace {

// One register of any processor that has vectors.
using SixteenBytes = unsigned char __attribute__((vector_size(16)));

auto ends_plain_iri(SixteenBytes c) {
  // Setting one bit folds `<` into `>`, and the backslash into `^`.
  return (c <= ' ') | (c == '"') | ((c | 2) == '>') | ((c | 2) == '^') | (c == '`') |
         (c - '{' <= '}' - '{');
}

auto ends_plain_string(SixteenBytes c) {
  return (c == '"') | (c == '\\') | (c == '\n') | (c == '\r');
}

class PlainLineScanner {
 public:
  explicit PlainLineScanner(std::string_view text) : text_(text) {}

  std::size_t scan(RawQuad& quad) {
    quad.datatype = {};
    quad.graph = {};
    quad.language = {};
    const bool is_plain = take_node(quad.subject) && take_iri(quad.predicate) &&
                          (next() == '"' ? take_literal(quad) : take_node(quad.object)) &&
                          (next() == '.' || take_node(quad.graph)) && take('.');
    skip_spaces();
    return is_plain && line_ends.has(next()) ? at_ : 0;
  }

 private:
  char next() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  void skip_spaces() {
    while (next() == ' ') ++at_;
  }
  bool take(char mark) {
    if (next() != mark) return false;
    ++at_;
    return true;
  }
  std::string_view take_all(const ByteSet& bytes) {
    const std::size_t begin = std::exchange(at_, bytes.skip(text_, at_));
    return text_.substr(begin, at_ - begin);
  }

  // Takes nothing if there are not sixteen bytes to look at.
  template <auto Ends>
  std::string_view take_until() {
    static_assert(std::endian::native == std::endian::little);
    for (std::size_t end = at_; end + sizeof(SixteenBytes) <= text_.size();
         end += sizeof(SixteenBytes)) {
      SixteenBytes bytes;
      std::memcpy(&bytes, text_.data() + end, sizeof bytes);
      const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(Ends(bytes));
      if ((low | high) == 0) continue;
      end +=
          static_cast<std::size_t>(low != 0 ? std::countr_zero(low) : 64 + std::countr_zero(high)) /
          8;
      const std::size_t begin = std::exchange(at_, end);
      return {text_.data() + begin, end - begin};
    }
    return {};
  }

  bool take_node(RawTerm& term) { return next() == '_' ? take_blank(term) : take_iri(term); }

  bool take_iri(RawTerm& term) {
    static constexpr ByteSet scheme_bytes = with_alphanumerics("+-.");
    if (!take('<')) return false;
    const std::string_view iri = take_until<ends_plain_iri>();
    term = {RawTerm::Kind::iri, iri};
    const std::size_t colon = scheme_bytes.skip(iri);
    if (colon == iri.size() || iri[colon] != ':' || !letters.has(iri[0]) || !take('>'))
      return false;
    skip_spaces();
    return true;
  }

  bool take_blank(RawTerm& term) {
    static constexpr ByteSet label_bytes = with_alphanumerics("_-");
    if (!take('_') || !take(':') || !alphanumerics.has(next())) return false;
    term = {RawTerm::Kind::blank, take_all(label_bytes)};
    if (!take(' ')) return false;
    skip_spaces();
    return true;
  }

  bool take_literal(RawQuad& quad) {
    static constexpr ByteSet tag_bytes = with_alphanumerics("-");
    ++at_;
    quad.object = {RawTerm::Kind::literal, take_until<ends_plain_string>()};
    if (!take('"')) return false;
    if (take('^')) return take('^') && take_iri(quad.datatype);
    if (take('@')) {
      quad.language = take_all(tag_bytes);
      if (!is_language_tag(quad.language)) return false;
    }
    skip_spaces();
    return true;
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

std::size_t scan_plain_line(std::string_view text, RawQuad& quad) {
  return PlainLineScanner(text).scan(quad);
}

}  // namespace xsparql::rdf
