#pragma once

#include <absl/container/flat_hash_map.h>

#include <functional>
#include <memory>
#include <xercesc/parsers/SAX2XMLReaderImpl.hpp>
#include <xercesc/sax/InputSource.hpp>

#include "runtime/sources/resources.hpp"

// Xerces, set up the way that Reader needs it.
namespace xsparql::xml {

// Before any other use of Xerces, from any thread.
void start_xerces();

// Gives Xerces UTF-8, whatever the declaration in it says. Its public id is the input's name, and
// its system id the input's URI.
class TextSource final : public xercesc::InputSource {
 public:
  // The listener hears the size of each chunk that is read.
  TextSource(Input& text, std::function<void(std::size_t)> listener);

  xercesc::BinInputStream* makeStream() const override;

 private:
  Input& text_;
  std::function<void(std::size_t)> listener_;
};

// A SAX2 parser that does not validate, leaves namespaces to its handler and opens nothing itself.
class SaxParser final : public xercesc::SAX2XMLReaderImpl {
 public:
  // Xerces goes through all that are declared for an element, at each of its start tags.
  static constexpr std::size_t most_declared_attributes = 1000;

  // Calls `refuse_attributes`, which throws, at the declaration that is one too many.
  SaxParser(xercesc::MemoryManager& memory, std::function<void()> refuse_attributes);

 private:
  class EntityCheck;

  void attDef(const xercesc::DTDElementDecl& element, const xercesc::DTDAttDef& attribute,
              bool is_ignored) override;
  void doctypeComment(const XMLCh* /*text*/) override {}
  void endIntSubset() override;
  void endExtSubset() override;

  EntityCheck* entity_check_;  // The memory manager frees it.
  std::function<void()> refuse_attributes_;
  absl::flat_hash_map<const xercesc::DTDElementDecl*, std::size_t> declared_attributes_;
};

}  // namespace xsparql::xml
