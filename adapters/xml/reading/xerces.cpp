#include "adapters/xml/reading/xerces.hpp"

#include <xercesc/internal/XMLScanner.hpp>
#include <xercesc/util/BinInputStream.hpp>
#include <xercesc/util/PlatformUtils.hpp>
#include <xercesc/util/XMLUni.hpp>
#include <xercesc/validators/DTD/DTDValidator.hpp>

#include "adapters/xml/reading/utf16.hpp"

namespace xsparql::xml {
namespace {

using xercesc::XMLUni;

class TextStream final : public xercesc::BinInputStream {
 public:
  TextStream(Input& text, std::function<void(std::size_t)> listener)
      : text_(text), listener_(std::move(listener)) {}

  XMLFilePos curPos() const override { return position_; }
  const XMLCh* getContentType() const override { return nullptr; }
  XMLSize_t readBytes(XMLByte* bytes, XMLSize_t room) override {
    const std::size_t count = text_.read({reinterpret_cast<char*>(bytes), room});
    position_ += count;
    listener_(count);
    return count;
  }

 private:
  Input& text_;
  std::function<void(std::size_t)> listener_;
  XMLFilePos position_ = 0;
};

}  // namespace

// It is never shut down, as a program that embeds us may use Xerces too.
void start_xerces() {
  [[maybe_unused]] static const bool is_started = [] {
    xercesc::XMLPlatformUtils::Initialize();
    return true;
  }();
}

TextSource::TextSource(Input& text, std::function<void(std::size_t)> listener)
    : text_(text), listener_(std::move(listener)) {
  setEncoding(XMLUni::fgUTF8EncodingString);
  setPublicId(to_utf16(text.origin().name).c_str());
  setSystemId(to_utf16(text.origin().uri).c_str());
}

xercesc::BinInputStream* TextSource::makeStream() const { return new TextStream(text_, listener_); }

// Once a DTD has an external part, Xerces takes an undeclared entity for a mere validity error, and
// drops the reference without a word. A validator is the one way to reach the flag behind that.
class SaxParser::EntityCheck final : public xercesc::DTDValidator {
 public:
  void require_declarations() { getScanner()->setHasNoDTD(true); }
};

// Xerces promises to delete the validator, but does not. The memory manager frees what is left.
SaxParser::SaxParser(xercesc::MemoryManager& memory, std::function<void()> refuse_attributes)
    : SAX2XMLReaderImpl(&memory),
      entity_check_(new(&memory) EntityCheck),
      refuse_attributes_(std::move(refuse_attributes)) {
  // Without namespaces, the DTD scanner is about as fast as the well-formedness scanner, whose time
  // is quadratic in the number of an element's attributes.
  std::u16string name = XMLUni::fgDGXMLScanner;
  setProperty(XMLUni::fgXercesScannerName, name.data());
  setFeature(XMLUni::fgSAX2CoreValidation, false);
  setFeature(XMLUni::fgSAX2CoreNameSpaces, false);
  setFeature(XMLUni::fgXercesSchema, false);
  setFeature(XMLUni::fgXercesDisableDefaultEntityResolution, true);
  setValidator(entity_check_);
}

void SaxParser::attDef(const xercesc::DTDElementDecl& element,
                       const xercesc::DTDAttDef& /*attribute*/, bool is_ignored) {
  if (!is_ignored && ++declared_attributes_[&element] > most_declared_attributes)
    refuse_attributes_();
}

void SaxParser::endIntSubset() { entity_check_->require_declarations(); }

void SaxParser::endExtSubset() { entity_check_->require_declarations(); }

}  // namespace xsparql::xml
