#include "adapters/xml/syntax.hpp"

#include <sys/stat.h>

#include "adapters/xml/writing/serializers.hpp"
#include "runtime/model/tree_builder.hpp"

namespace xsparql::xml {

Item Syntax::parse(Input& input, Form form, Context& context, Item document_uri) {
  TreeBuilder builder;
  const std::string& path = input.origin().path;
  if (struct stat file{}; !path.empty() && stat(path.c_str(), &file) == 0) {
    builder.expect(static_cast<std::uint64_t>(file.st_size));
  }
  Reader(input, context, options_, form).read(builder);
  const std::string& base = input.origin().uri;
  return builder.finish(base.empty() ? Item() : Item::of_text(Type::any_uri, base),
                        std::move(document_uri));
}

std::unique_ptr<ItemSink> Syntax::serializer(const Serialization& parameters, Output& output) {
  return make_serializer(parameters, output);
}

}  // namespace xsparql::xml
