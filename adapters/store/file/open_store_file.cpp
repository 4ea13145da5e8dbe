#include <limits>

#include "adapters/store/file/section_reader.hpp"
#include "adapters/store/store_file.hpp"
#include "adapters/store/stored_dataset.hpp"
#include "runtime/model/error.hpp"
#include "runtime/sources/context.hpp"

// Only the sizes of the arrays are checked here; what is in them is checked as it is read.
namespace xsparql::store {
namespace {

TermClasses open_classes(SectionReader& file) {
  TermClasses classes;
  for (const std::string_view name : file.take_strings(format::term_classes)) {
    const bool is_tag = name.size() > 1 && name.starts_with(format::language_mark);
    if (!is_tag && !name.starts_with(format::datatype_mark)) file.fail("a datatype is malformed");
    const std::size_t expected = classes.size();
    const ClassId id = classes.intern(is_tag ? TermView::tagged({}, name.substr(1))
                                             : TermView::literal({}, name.substr(1)));
    if (id != expected) file.fail("the datatypes and language tags are out of order");
  }
  return classes;
}

TermTable open_terms(SectionReader& file, Context& context) {
  TermTable::Arrays arrays{file.take<std::uint64_t>(format::term_entries),
                           file.take<char>(format::term_text),
                           file.take<std::uint64_t>(format::term_slots)};
  if (arrays.entries.empty() || arrays.entries.size() > std::numeric_limits<TermId>::max() ||
      !std::has_single_bit(arrays.slots.size())) {
    file.fail("the dictionary has an impossible size");
  }
  return {open_classes(file), std::move(arrays), context.fresh_label_prefix() + 'b'};
}

AnnotationTable open_annotations(SectionReader& file, const Context& context) {
  const std::vector<std::string_view> names = file.take_strings(format::domain_name);
  AnnotationTable::Texts texts{file.take<std::uint64_t>(format::annotation_starts),
                               file.take<char>(format::annotation_text)};
  if (names.empty() && texts.starts.empty()) return {};
  if (names.size() != 1) file.fail("its annotations have no domain");
  const annotations::Domain* domain = annotations::find_domain(names.front());
  if (domain == nullptr) {
    throw FatalError(
        Error("", "the store file has annotations of the unknown domain {}", excerpt(names.front()))
            .at(Place{.file = file.name()})
            .hint("open it with the program that defines that domain"));
  }
  return {*domain, std::move(texts), context.now()};
}

std::vector<Namespaces::Binding> open_prefixes(SectionReader& file) {
  const std::vector<std::string_view> strings = file.take_strings(format::prefixes);
  if (strings.size() % 2 != 0) file.fail("a prefix has no IRI");
  std::vector<Namespaces::Binding> prefixes;
  for (std::size_t i = 0; i < strings.size(); i += 2)
    prefixes.emplace_back(strings[i], strings[i + 1]);
  return prefixes;
}

Section::IdRange ids_from(std::uint32_t first, std::size_t end) {
  return {first, static_cast<std::uint32_t>(end)};
}

std::unique_ptr<TripleTable> open_table(SectionReader& file, std::uint32_t base,
                                        const StoredDataset::Parts& parts) {
  TripleTable::Arrays arrays{
      .graph_starts = file.take<RowIndex>(base + format::graph_starts),
      .statistics = file.take<TripleTable::Statistic>(base + format::statistics)};
  const std::size_t graphs = base == format::default_table ? 1 : parts.graph_names.size();
  if (arrays.graph_starts.size() != graphs + 1) file.fail("its graphs and their names disagree");
  const std::size_t count = arrays.graph_starts[graphs];
  for (const Order order : all_orders) {
    TripleTable::Permutation& rows = arrays.permutations[order];
    rows = {file.take<Triple>(base + format::triples_in(order), ids_from(1, parts.terms.end_id())),
            file.take<AnnotationId>(base + format::annotations_in(order),
                                    ids_from(0, parts.annotations.size())),
            file.take<RowIndex>(base + format::starts_in(order))};
    if (rows.triples.size() != count ||
        rows.annotations.size() != (parts.annotations.domain() == nullptr ? 0 : count) ||
        rows.starts.empty() != (graphs != 1 || count == 0)) {
      file.fail("its indexes disagree in size");
    }
  }
  return std::make_unique<TripleTable>(std::move(arrays), TripleTable::Filled::all);
}

}  // namespace

bool is_store_file(Input& input) {
  const std::string_view start = input.peek(format::magic.size());
  return input.origin().extension == "xstore" ||
         (!start.empty() && format::magic.starts_with(start));
}

Ref<const Dataset> open_store_file(Input& input, Context& context) {
  const auto file = std::make_shared<SectionReader>(input);
  StoredDataset::Parts parts{.file = file,
                             .terms = open_terms(*file, context),
                             .annotations = open_annotations(*file, context),
                             .prefixes = open_prefixes(*file)};
  parts.graph_names = file->take<TermId>(format::graph_names, ids_from(1, parts.terms.end_id()));
  parts.default_table = open_table(*file, format::default_table, parts);
  parts.named_table = open_table(*file, format::named_table, parts);
  file->check_all_taken();
  return make<StoredDataset>(std::move(parts));
}

}  // namespace xsparql::store
