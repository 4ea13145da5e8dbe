#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct SerdReaderImpl;

namespace xsparql::rdf {

// A term as Serd gives it: escapes are decoded, but names are not expanded or resolved.
struct RawTerm {
  enum class Kind : std::uint8_t { none, literal, iri, prefixed_name, blank };

  Kind kind = Kind::none;
  std::string_view text;
};

struct RawQuad {
  RawTerm subject;
  RawTerm predicate;
  RawTerm object;
  RawTerm datatype;
  std::string_view language;
  RawTerm graph;
};

// Serd in strict mode, on one statement at a time.
class SerdParser {
 public:
  enum class Grammar : std::uint8_t { turtle, nquads };

  // It may throw. The views last for the call alone.
  class Handler {
   public:
    virtual ~Handler() = default;
    virtual void on_base(std::string_view /*iri*/) {}
    virtual void on_prefix(std::string_view /*prefix*/, std::string_view /*iri*/) {}
    virtual void on_quad(const RawQuad& quad) = 0;
  };

  struct Fault {
    std::size_t offset = 0;
    std::string message;
    std::string hint;
  };

  SerdParser(Grammar grammar, Handler& handler) : grammar_(grammar), handler_(handler) {}

  // The text is one line, not empty, with no zero byte. Returns its first fault.
  std::optional<Fault> parse(const std::string& text);
  // The labels that Serd makes up are unique within one generation.
  std::uint64_t generation() const { return generation_; }

 private:
  struct Callbacks;
  struct Free {
    void operator()(SerdReaderImpl* reader) const;
  };

  void renew();

  Grammar grammar_;
  Handler& handler_;
  std::unique_ptr<SerdReaderImpl, Free> reader_;
  std::uint64_t generation_ = 0;
  std::size_t bytes_in_generation_ = 0;
  std::optional<Fault> fault_;
  std::exception_ptr exception_;
};

}  // namespace xsparql::rdf
