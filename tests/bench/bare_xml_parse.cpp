// The floor for any query over an XML file: Xerces' fastest scanner, with nothing done for an
// event.

#include <cstdio>
#include <memory>
#include <string>
#include <xercesc/sax2/DefaultHandler.hpp>
#include <xercesc/sax2/SAX2XMLReader.hpp>
#include <xercesc/sax2/XMLReaderFactory.hpp>
#include <xercesc/util/PlatformUtils.hpp>
#include <xercesc/util/XMLUni.hpp>

int main(int argc, char** argv) {
  using xercesc::XMLUni;
  try {
    xercesc::XMLPlatformUtils::Initialize();
    const std::unique_ptr<xercesc::SAX2XMLReader> parser(
        xercesc::XMLReaderFactory::createXMLReader());
    std::u16string scanner = XMLUni::fgWFXMLScanner;
    parser->setProperty(XMLUni::fgXercesScannerName, scanner.data());
    xercesc::DefaultHandler handler;
    parser->setContentHandler(&handler);
    parser->setErrorHandler(&handler);
    for (int i = 1; i < argc; ++i) parser->parse(argv[i]);
    return 0;
  } catch (...) {
    std::fputs("cannot parse the file\n", stderr);
    return 1;
  }
}
