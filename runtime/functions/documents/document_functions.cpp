#include <absl/container/flat_hash_map.h>

#include <map>
#include <variant>

#include "runtime/functions/binding.hpp"
#include "runtime/functions/documents/documents.hpp"
#include "runtime/functions/documents/fetching.hpp"
#include "runtime/functions/families.hpp"
#include "runtime/functions/static_context.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/media_types.hpp"
#include "runtime/sources/projection.hpp"
#include "runtime/sources/xml_syntax.hpp"

namespace xsparql {
namespace {

using DocumentNode = NodeOf<NodeKind::document>;
using OptionalAddress = std::optional<std::string_view>;

template <class T>
using ByAddress = absl::flat_hash_map<std::string, T>;

// What a run has read, so that asking again gives the same answer, be it a failure.
struct DocumentPool {
  struct Shelf {
    ByAddress<std::variant<Item, Error>> documents;
    // By base and then by reference, which saves a loop from asking the file system each time.
    ByAddress<ByAddress<Item>> shortcuts;
  };
  // By what has been kept of them. A mapping that a script runs has other needs than the script.
  std::map<const Projection*, Shelf> shelves;
  ByAddress<Sequence> collections;
  ByAddress<Sequence> folders;
};

void read_document(Context& context, const std::string& uri, XmlSyntax::Wanted wanted,
                   XmlSyntax::PartConsumer consume) {
  const Services& services = context.services();
  wanted.document_uri = Item::of_text(Type::any_uri, uri);
  services.xml->read(*services.resources->open(uri, accepted::xml), wanted, context, consume);
}

std::variant<Item, Error> read_and_pin(Context& context, const std::string& uri,
                                       const Projection* projection) {
  try {
    Item document;
    read_document(context, uri, {.projection = projection}, [&](const Item& whole) {
      context.pin(whole.object<Tree>());
      document = Node(whole).item();
    });
    return document;
  } catch (const FatalError&) {
    throw;
  } catch (const Error& error) {
    return recoded(error, "FODC0002");
  }
}

// A host may have read all of it, and given its nodes to the program.
bool is_held_whole(Context& context, const std::string& uri) {
  return context.state<DocumentPool>().shelves[nullptr].documents.contains(uri);
}

std::optional<DocumentNode> fn_doc(const Call& call, OptionalAddress reference) {
  if (!reference) return std::nullopt;
  const Projection* projection = call.statics.projection.get();
  auto& shortcuts =
      call.context.state<DocumentPool>().shelves[projection].shortcuts[call.statics.base_uri];
  const absl::string_view key(reference->data(), reference->size());
  if (const auto found = shortcuts.find(key); found != shortcuts.end()) return found->second;
  const Item document =
      load_document(call.context, locate_argument(call, *reference, "FODC0005"), projection);
  return shortcuts[key] = document;
}

// A document in parts, as XmlSyntax::Wanted describes them, none of which is kept. Even if the
// consumer stops, all is read, so that a fault in the rest shows.
Flow stream_document(Context& context, const std::string& located_uri, const Projection& projection,
                     std::size_t records, ItemConsumer consume) {
  if (is_held_whole(context, located_uri)) return consume(load_document(context, located_uri));
  Flow flow = Flow::more;
  bool is_consuming = false;
  try {
    read_document(context, located_uri, {.projection = &projection, .records = records},
                  [&](const Item& part) {
                    is_consuming = true;
                    if (flow == Flow::more) flow = consume(part);
                    is_consuming = false;
                  });
  } catch (const FatalError&) {
    throw;
  } catch (const Error& error) {
    if (is_consuming) throw;
    throw recoded(error, "FODC0002");
  }
  return flow;
}

Flow each_document_part(const Call& call, OptionalAddress reference, std::int64_t records,
                        ItemConsumer consume) {
  if (!reference) return Flow::more;
  return stream_document(call.context, locate_argument(call, *reference, "FODC0005"),
                         *call.statics.projection, static_cast<std::size_t>(records), consume);
}

Many<Node> document_parts(const Call& call, OptionalAddress reference, std::int64_t records) {
  return collect_items(
      [&](ItemConsumer consume) { return each_document_part(call, reference, records, consume); });
}

Flow stream_document_parts(const Call& call, std::span<Sequence> arguments, ItemConsumer consume) {
  return each_document_part(call,
                            arguments[0].empty() ? OptionalAddress() : arguments[0].first().text(),
                            arguments[1].first().word(), consume);
}

bool fn_doc_available(const Call& call, OptionalAddress reference) {
  return reference && succeeds([&] { fn_doc(call, reference); });
}

// The items that the host has registered, or else the URIs of files.
struct Collection {
  Sequence members;
  bool is_registered;
};

Collection find_collection(const Call& call, OptionalAddress reference) {
  auto& pool = call.context.state<DocumentPool>();
  const std::string uri = reference ? locate_argument(call, *reference, "FODC0004") : "";
  if (const auto found = pool.collections.find(uri); found != pool.collections.end()) {
    return {found->second, true};
  }
  if (!reference) {
    throw Error("FODC0002", "there is no default collection")
        .hint(R"(name a folder or a glob, as in collection("data/*.xml"))");
  }
  if (!pool.folders.contains(uri)) {
    Sequence files;
    with_error_code("FODC0002", [&] {
      for (const std::string& file : call.context.services().resources->list(uri)) {
        files.push_back(Item::of_text(Type::any_uri, file));
      }
    });
    pool.folders.emplace(uri, std::move(files));
  }
  return {pool.folders[uri], false};
}

Flow each_in_collection(const Call& call, OptionalAddress reference, ItemConsumer consume) {
  const Collection collection = find_collection(call, reference);
  for (const Item& member : collection.members) {
    const Item item = collection.is_registered
                          ? member
                          : load_document(call.context, std::string(member.text()),
                                          call.statics.projection.get());
    if (consume(item) == Flow::stop) return Flow::stop;
  }
  return Flow::more;
}

Sequence fn_collection(const Call& call, Trailing<OptionalAddress> reference) {
  return collect_items([&](ItemConsumer consume) {
    return each_in_collection(call, reference.value_or(std::nullopt), consume);
  });
}

Flow stream_collection(const Call& call, std::span<Sequence> arguments, ItemConsumer consume) {
  const bool is_default = arguments.empty() || arguments[0].empty();
  return each_in_collection(call, is_default ? OptionalAddress() : arguments[0].first().text(),
                            consume);
}

Many<One<Type::any_uri>> fn_uri_collection(const Call& call, Trailing<OptionalAddress> reference) {
  const Collection collection = find_collection(call, reference.value_or(std::nullopt));
  if (!collection.is_registered) return collection.members;
  Sequence uris;
  for (const Item& member : collection.members) {
    if (member.type() != Type::node || Node(member).kind() != NodeKind::document) continue;
    if (const Item& uri = Node(member).tree().document_uri(); !uri.is_absent()) uris.push_back(uri);
  }
  return uris;
}

template <XmlSyntax::Form Form>
std::optional<DocumentNode> fn_parse_xml(const Call& call, std::optional<std::string_view> text) {
  if (!text) return std::nullopt;
  MemoryInput input(*text, {.name = "<string>", .uri = call.statics.base_uri, .charset = "utf-8"});
  Item document;
  with_error_code("FODC0006", [&] {
    document = call.context.services().xml->parse(input, {.form = Form}, call.context);
  });
  return document;
}

}  // namespace

Item load_document(Context& context, const std::string& located_uri, const Projection* projection) {
  auto& shelves = context.state<DocumentPool>().shelves;
  if (!shelves[projection].documents.contains(located_uri) && is_held_whole(context, located_uri))
    projection = nullptr;
  auto& documents = shelves[projection].documents;
  auto found = documents.find(located_uri);
  if (found == documents.end())
    found = documents.emplace(located_uri, read_and_pin(context, located_uri, projection)).first;
  if (const auto* error = std::get_if<Error>(&found->second)) throw *error;
  return std::get<Item>(found->second);
}

void register_collection(Context& context, const std::string& uri, Sequence items) {
  const std::string key = uri.empty() ? "" : context.services().resources->locate(uri, "");
  context.state<DocumentPool>().collections[key] = std::move(items);
}

void add_document_functions(FunctionLibrary& library) {
  library.add<fn_doc>({"fn:doc", "The XML document at an address, read once in a run."});
  library.add<document_parts>({.name = "op:doc-parts"});
  library.set_stream("op:doc-parts", stream_document_parts);
  library.add<fn_doc_available>({"fn:doc-available", "Whether fn:doc would give a document."});
  library.add<fn_collection>(
      {"fn:collection", "The XML documents in a folder, or those that a glob matches."});
  library.set_stream("fn:collection", stream_collection);
  library.add<fn_uri_collection>(
      {"fn:uri-collection", "The URIs of the files in a folder, or of those that a glob matches."});
  library.add<fn_parse_xml<XmlSyntax::Form::document>>(
      {"fn:parse-xml", "Reads a string as an XML document.", Effects::fresh});
  library.add<fn_parse_xml<XmlSyntax::Form::fragment>>(
      {"fn:parse-xml-fragment", "Reads a string as XML that need not have one root element.",
       Effects::fresh});
}

}  // namespace xsparql
