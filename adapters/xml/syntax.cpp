#include "adapters/xml/syntax.hpp"

#include <sys/stat.h>

#include "adapters/xml/reading/tree_loader.hpp"
#include "adapters/xml/writing/serializers.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/seen_elements.hpp"

namespace xsparql::xml {

void Syntax::read(Input& input, const Wanted& wanted, Context& context, PartConsumer consume) {
  const std::string& base = input.origin().uri;
  TreeLoader loader(wanted, base.empty() ? Item() : Item::of_text(Type::any_uri, base), consume);
  const std::string& path = input.origin().path;
  if (struct stat file{}; !path.empty() && stat(path.c_str(), &file) == 0) {
    loader.expect(static_cast<std::uint64_t>(file.st_size));
  }
  Reader reader(input, context, options_, wanted.form);
  reader.read(loader);
  for (const Name name : reader.element_names()) context.state<SeenElements>().names.insert(name);
}

std::unique_ptr<ItemSink> Syntax::serializer(const Serialization& parameters, Output& output) {
  return make_serializer(parameters, output);
}

}  // namespace xsparql::xml
