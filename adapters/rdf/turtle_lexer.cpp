#include "adapters/rdf/turtle_lexer.hpp"

#include "adapters/rdf/byte_set.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::rdf {
namespace {

constexpr ByteSet name_starts = with_letters(":").with_range(0x80, 0xFF);
constexpr ByteSet dotted_name_bytes = with_alphanumerics("_-.").with_range(0x80, 0xFF);
constexpr ByteSet local_name_bytes = with_alphanumerics("_-.:%").with_range(0x80, 0xFF);
constexpr ByteSet iri_stops = ByteSet(" <>\"{}|^`").with_controls();
constexpr ByteSet string_stops("\"'\\\n\r");
constexpr ByteSet single_marks(".,;[](){}");

// The end of the language tag that starts at `at`, or `at` if none does.
std::size_t end_of_language_tag(std::string_view text, std::size_t at) {
  std::size_t end = letters.skip(text, at);
  while (end > at && end + 1 < text.size() && text[end] == '-' &&
         alphanumerics.has(text[end + 1])) {
    end = alphanumerics.skip(text, end + 1);
  }
  return end;
}

}  // namespace

bool Token::is_keyword(std::string_view keyword) const {
  return kind == TokenKind::word && equal_ignoring_ascii_case(text, keyword);
}

Token TurtleLexer::next() {
  const bool starts_line = skip_space();
  const std::size_t begin = at_;
  const TokenKind kind = at_ == text_.size() ? TokenKind::end : scan();
  return {kind, starts_line, text_.substr(begin, at_ - begin)};
}

// Returns whether it passed a line end.
bool TurtleLexer::skip_space() {
  bool passed_line_end = false;
  for (;;) {
    const char c = byte(at_);
    if (c == '#') {
      at_ = line_ends.find(text_, at_);
    } else if (is_xml_space(static_cast<unsigned char>(c))) {
      passed_line_end |= line_ends.has(c);
      ++at_;
    } else {
      return passed_line_end;
    }
  }
}

TokenKind TurtleLexer::scan() {
  const char c = text_[at_];
  if (name_starts.has(c)) return scan_name();
  if (c == '<') return scan_iri();
  if (c == '"' || c == '\'') return scan_string();
  if (c == '@') return scan_at_word();
  if (c == '_' && byte(at_ + 1) == ':') return scan_blank_label();
  if (scan_number()) return TokenKind::number;
  if (c == '^' && byte(at_ + 1) == '^') {
    at_ += 2;
    return TokenKind::punctuation;
  }
  ++at_;
  return single_marks.has(c) ? TokenKind::punctuation : TokenKind::stray;
}

TokenKind TurtleLexer::scan_iri() {
  at_ = iri_stops.find(text_, at_ + 1);
  if (byte(at_) != '>') return TokenKind::broken_iri;
  ++at_;
  return TokenKind::iri;
}

TokenKind TurtleLexer::scan_string() {
  const char quote = text_[at_];
  const auto is_triple = [&] { return byte(at_ + 1) == quote && byte(at_ + 2) == quote; };
  const bool is_long = is_triple();
  const std::size_t quotes = is_long ? 3 : 1;
  for (at_ += quotes; (at_ = string_stops.find(text_, at_)) < text_.size(); ++at_) {
    const char stop = text_[at_];
    if (stop == quote && (!is_long || is_triple())) {
      at_ += quotes;
      return is_long ? TokenKind::long_string : TokenKind::string;
    }
    if (line_ends.has(stop) && !is_long) break;
    if (stop == '\\' && at_ + 1 < text_.size() && !line_ends.has(text_[at_ + 1])) ++at_;
  }
  return is_long ? TokenKind::unclosed_long_string : TokenKind::unclosed_string;
}

TokenKind TurtleLexer::scan_at_word() {
  const std::size_t begin = ++at_;
  at_ = end_of_language_tag(text_, begin);
  return at_ > begin ? TokenKind::at_word : TokenKind::stray;
}

TokenKind TurtleLexer::scan_name() {
  const bool is_ascii = static_cast<unsigned char>(text_[at_]) < 0x80;
  if (!is_ascii && !is_name_start(utf8::next(text_, at_))) return TokenKind::stray;
  skip_dotted_name();
  if (byte(at_) != ':') return TokenKind::word;
  ++at_;
  skip_local_name();
  return TokenKind::prefixed_name;
}

TokenKind TurtleLexer::scan_blank_label() {
  at_ += 2;
  if (!starts_as_blank_label(text_.substr(at_))) return TokenKind::stray;
  skip_dotted_name();
  return TokenKind::blank_label;
}

bool TurtleLexer::scan_number() {
  const std::size_t begin = at_ + (text_[at_] == '+' || text_[at_] == '-' ? 1 : 0);
  std::size_t end = digits.skip(text_, begin);
  if (byte(end) == '.') {
    const std::size_t fraction_end = digits.skip(text_, end + 1);
    const bool is_double = end > begin && end_of_exponent(fraction_end) > fraction_end;
    if (fraction_end > end + 1 || is_double) end = fraction_end;
  }
  if (end == begin) return false;
  at_ = end_of_exponent(end);
  return true;
}

std::size_t TurtleLexer::end_of_exponent(std::size_t at) const {
  if (byte(at) != 'e' && byte(at) != 'E') return at;
  const std::size_t first = at + (byte(at + 1) == '+' || byte(at + 1) == '-' ? 2 : 1);
  return digits.has(byte(first)) ? digits.skip(text_, first) : at;
}

// A name may hold dots, but not end in one.
void TurtleLexer::skip_dotted_name() {
  const std::size_t begin = at_;
  at_ = dotted_name_bytes.skip(text_, at_);
  while (at_ > begin && text_[at_ - 1] == '.') --at_;
}

void TurtleLexer::skip_local_name() {
  if (byte(at_) == '.' || byte(at_) == '-') return;
  std::size_t last_run = at_;
  while (byte(at_ = local_name_bytes.skip(text_, at_)) == '\\') {
    const bool escapes_mark = byte(at_ + 1) > ' ';
    last_run = at_ += escapes_mark ? 2 : 1;
  }
  while (at_ > last_run && text_[at_ - 1] == '.') --at_;
}

bool is_language_tag(std::string_view text) {
  return !text.empty() && end_of_language_tag(text, 0) == text.size();
}

bool starts_as_blank_label(std::string_view text) {
  std::size_t at = 0;
  return !text.empty() && (digits.has(text[0]) || is_name_start(utf8::next(text, at)));
}

}  // namespace xsparql::rdf
