#include "../target.hpp"
#include "compiler/mappings/readers.hpp"
#include "runtime/model/utf8.hpp"

// The bytes as a template of R2RML, and as a YARRRML file with the templates and calls inside it.
// The templates of `construct` are part of the compiler's target.
namespace xsparql::fuzz {

void templates(std::string_view bytes) {
  if (utf8::first_invalid(bytes) != std::string_view::npos) return;
  succeeds([&] { mappings::parse_template(bytes, mappings::TermType::iri); });
  const SourceFile file("input.yml", "file:///input.yml", std::string(bytes));
  succeeds([&] { mappings::read_yarrrml(file, {}); });
}

}  // namespace xsparql::fuzz
