#include "adapters/store/file/section_writer.hpp"
#include "adapters/store/store.hpp"
#include "adapters/store/store_file.hpp"
#include "adapters/store/stored_dataset.hpp"

namespace xsparql::store {
namespace {

constexpr std::uint32_t may_be_skipped = 0;

void add_term_sections(const TermTable& terms, SectionWriter& file) {
  std::vector<std::string> names;
  for (ClassId id = TermClasses::first_literal; id < terms.classes().size(); ++id) {
    const TermView& shape = terms.classes().shape(id);
    names.push_back(shape.language.empty() ? format::datatype_mark + std::string(shape.datatype)
                                           : format::language_mark + std::string(shape.language));
  }
  file.add_strings(format::term_classes, names);
  file.add(format::term_entries, terms.arrays().entries);
  file.add(format::term_text, terms.arrays().text);
  file.add(format::term_slots, terms.arrays().slots);
}

void add_table_sections(const TripleTable& table, std::uint32_t base, SectionWriter& file) {
  const TripleTable::Arrays& arrays = table.all_arrays();
  file.add(base + format::graph_starts, arrays.graph_starts);
  file.add(base + format::statistics, arrays.statistics, may_be_skipped);
  for (const Order order : all_orders) {
    file.add(base + format::triples_in(order), arrays.permutations[order].triples);
    file.add(base + format::annotations_in(order), arrays.permutations[order].annotations);
    file.add(base + format::starts_in(order), arrays.permutations[order].starts);
  }
}

void add_prefix_section(std::span<const Namespaces::Binding> prefixes, SectionWriter& file) {
  std::vector<std::string> strings;
  for (const auto& [prefix, iri] : prefixes) strings.insert(strings.end(), {prefix, iri});
  file.add_strings(format::prefixes, strings, may_be_skipped);
}

void write_parts(const StoredDataset::Parts& parts, Output& output) {
  SectionWriter file;
  const TermTable unlabelled =
      parts.terms.has_labels() ? parts.terms.without_labels() : TermTable();
  add_term_sections(parts.terms.has_labels() ? unlabelled : parts.terms, file);
  file.add(format::graph_names, parts.graph_names);

  const AnnotationTable::Texts texts = parts.annotations.texts();
  if (const annotations::Domain* domain = parts.annotations.domain()) {
    const std::string name(annotations::domain_name(*domain));
    file.add_strings(format::domain_name, {&name, 1});
    file.add(format::annotation_starts, texts.starts);
    file.add(format::annotation_text, texts.text);
  }

  add_prefix_section(parts.prefixes, file);
  add_table_sections(*parts.default_table, format::default_table, file);
  add_table_sections(*parts.named_table, format::named_table, file);
  file.write(output);
}

}  // namespace

void write_store_file(const Dataset& dataset, Output& output) {
  if (const auto* stored = dynamic_cast<const StoredDataset*>(&dataset)) {
    write_parts(stored->parts(), output);
    return;
  }
  const std::unique_ptr<DatasetBuilder> builder = make_builder();
  copy_dataset(dataset, *builder);
  write_store_file(*builder->finish(), output);
}

}  // namespace xsparql::store
