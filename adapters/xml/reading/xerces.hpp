#pragma once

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
  explicit SaxParser(xercesc::MemoryManager& memory);

 private:
  class EntityCheck;

  void doctypeComment(const XMLCh* /*text*/) override {}
  void endIntSubset() override;
  void endExtSubset() override;

  EntityCheck* entity_check_;  // The base class owns it.
};

}  // namespace xsparql::xml
