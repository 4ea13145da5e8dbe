#include <absl/container/flat_hash_map.h>

#include "runtime/functions/documents/fetching.hpp"
#include "runtime/functions/mappings/families.hpp"
#include "runtime/functions/mappings/xml_names.hpp"
#include "runtime/functions/sequences/callback.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/sources/media_types.hpp"
#include "runtime/sources/xml_syntax.hpp"

// The compiler lowers the XPath of a mapping. This reads the file, and sees to it that a miss is
// not silent.
namespace xsparql {
namespace {

// Many triples maps may read one file, so one that is not large is parsed once. The pool of fn:doc
// cannot serve: it opens the file itself, and here the open stream tells whether to hold it.
struct HeldXmlSources {
  absl::flat_hash_map<std::string, Item> documents;
};

bool is_too_large_to_hold(Input& input) {
  constexpr std::size_t largest = std::size_t{16} << 20U;
  for (std::size_t size = largest / 256; size <= largest; size *= 4) {
    if (input.peek(size).size() < size) return false;
  }
  return true;
}

// The call has a projection if the document may come in parts.
void read_xml_source(const Call& call, std::string_view location, std::size_t records,
                     XmlSyntax::PartConsumer consume) {
  const Services& services = call.context.services();
  const std::string uri = services.resources->locate(location, call.statics.base_uri);
  auto& held = call.context.state<HeldXmlSources>().documents;
  if (!held.contains(uri)) {
    const std::unique_ptr<Input> input = services.resources->open(uri, accepted::xml);
    XmlSyntax::Wanted wanted{.document_uri = Item::of_text(Type::any_uri, uri)};
    if (call.statics.projection && is_too_large_to_hold(*input)) {
      wanted.projection = call.statics.projection.get();
      wanted.records = records;
      return services.xml->read(*input, wanted, call.context, consume);
    }
    const Item document = services.xml->parse(*input, wanted, call.context);
    call.context.pin(document.object<Tree>());
    held[uri] = Node(document).item();
  }
  consume(Item(held[uri]));
}

// The first of the paths is the text of the iterator, and the rest are the references.
Flow each_xml_record(const Call& call, std::string_view location, const Sequence& paths,
                     std::string_view rule, const Item& iterator, std::int64_t records,
                     ItemConsumer consume) {
  SourceUse use{std::string(rule), std::string(location), std::string(paths.first().text())};
  for (const Item& path : paths.items().subspan(1)) use.references.emplace_back(path.text());
  XmlNameCheck check(std::move(use), call.statics.namespaces);
  Flow flow = Flow::more;
  read_xml_source(call, location, static_cast<std::size_t>(records), [&](const Item& part) {
    if (flow == Flow::stop) return;
    for (const Item& record : call_back(call, iterator, part)) {
      check.see_record(Node(record));
      if (flow == Flow::more) flow = consume(record);
    }
    check.see_document(Node(part));
  });
  if (flow == Flow::more) check.report(call.context);
  return flow;
}

Many<Node> xml_records(const Call& call, std::string_view location, const Many<String>& paths,
                       std::string_view rule, const Callback<Many<Node>(Node)>& iterator,
                       std::int64_t records) {
  return collect_items([&](ItemConsumer consume) {
    return each_xml_record(call, location, paths, rule, iterator, records, consume);
  });
}

Flow stream_xml_records(const Call& call, std::span<Sequence> arguments, ItemConsumer consume) {
  return each_xml_record(call, arguments[0].first().text(), arguments[1],
                         arguments[2].first().text(), arguments[3].first(),
                         arguments[4].first().word(), consume);
}

}  // namespace

void add_xml_sources(FunctionLibrary& library) {
  library.add<xml_records>({.name = "op:xml-records"});
  library.set_stream("op:xml-records", stream_xml_records);
}

}  // namespace xsparql
