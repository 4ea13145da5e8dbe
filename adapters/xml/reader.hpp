#pragma once

#include <cstdint>
#include <memory>

#include "runtime/model/source.hpp"
#include "runtime/model/xml_handler.hpp"
#include "runtime/sources/xml_syntax.hpp"

namespace xsparql::xml {

class TreeLoader;

struct ReadOptions {
  // Whether external DTDs and entities are read, through the context's Resources. If not, a DTD is
  // passed over, and a reference to an entity that is then missing is an error.
  bool external_entities = false;
  std::uint32_t depth_limit = 10'000;
};

// Reads one XML document, or fragment, as events.
//
//   Reader reader(input, context);
//   MyHandler handler(reader);  // To ask for reader.place().
//   reader.read(handler);
//
// An element's namespace bindings come before its attributes. A fault in the input is an Error
// with no code, at its place. What the handler throws passes through.
class Reader {
 public:
  Reader(Input& input, Context& context, ReadOptions options = {},
         XmlSyntax::Form form = XmlSyntax::Form::document);
  ~Reader();

  void read(XmlHandler& handler);
  // The same, and it marks the attributes that are IDs or refer to them.
  void read(TreeLoader& loader);

  // During an event: where its markup ends.
  Place place() const;
  // Of the elements so far.
  std::vector<Name> element_names() const;

 private:
  class Parse;
  std::unique_ptr<Parse> parse_;
};

}  // namespace xsparql::xml
