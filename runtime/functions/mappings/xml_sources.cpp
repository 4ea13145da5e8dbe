#include "runtime/functions/binding.hpp"
#include "runtime/functions/documents/documents.hpp"
#include "runtime/functions/mappings/families.hpp"
#include "runtime/functions/mappings/xml_names.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/model/tree.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/resources.hpp"

// The compiler lowers the XPath of a mapping. These see to it that a miss is not silent.
namespace xsparql {
namespace {

NodeOf<NodeKind::document> xml_source(const Call& call, std::string_view location) {
  Resources& resources = *call.context.services().resources;
  return load_document(call.context, resources.locate(location, call.statics.base_uri));
}

// Gives the records that the iterator has selected. The first of the paths is that iterator.
Many<Node> xml_records(const Call& call, Many<Node> records, Node document,
                       std::string_view location, const Many<String>& paths,
                       std::string_view rule) {
  SourceUse use{std::string(rule), std::string(location), std::string(paths.first().text())};
  for (const Item& path : paths.items().subspan(1)) use.references.emplace_back(path.text());
  XmlNameCheck check(std::move(use), call.statics.namespaces);
  if (records.empty()) check.report_no_records(document, call.context);
  for (const Item& record : records) check.see_record(Node(record));
  check.report_references(call.context);
  return records;
}

}  // namespace

void add_xml_sources(FunctionLibrary& library) {
  library.add<xml_source>({.name = "op:xml-source"});
  library.add<xml_records>({.name = "op:xml-records"});
}

}  // namespace xsparql
