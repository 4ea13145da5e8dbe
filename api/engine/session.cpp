#include "api/engine/session.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "adapters/sql/databases.hpp"
#include "adapters/store/store.hpp"
#include "api/engine/given_inputs.hpp"
#include "api/engine/host_functions.hpp"
#include "api/engine/loaded_data.hpp"
#include "api/engine/mappings.hpp"
#include "api/engine/settings.hpp"
#include "runtime/functions/documents/documents.hpp"
#include "runtime/inference/reasoner.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/sources/text_decoding.hpp"
#include "xsparql/front_end.hpp"

namespace xsparql::engine {
namespace {

std::atomic<bool> is_standard_input_shared{false};

io::SystemResources::Options resource_options(const Options& options, const RunOptions& run,
                                              const Context& context) {
  io::SystemResources::Options resources{
      .http = io::HttpOptions::from_environment(),
      .check_interrupt = [&context] { context.check_interrupt(); },
      .standard_input = is_standard_input_shared};
  for (const auto& [prefix, path] : options.resolve) resources.policy.map(prefix, path);
  if (!options.sandbox.empty()) resources.policy.confine(options.sandbox);
  if (run.only_dataset) resources.policy.close();
  return resources;
}

rdf::SyntaxOptions syntax_options(const Options& options, const Home& home) {
  rdf::SyntaxOptions syntax{.format = input_format(options),
                            .base = options.base,
                            .prefixes = home.prefixes,
                            .skip_bad_records = options.skip_bad_records,
                            .xml = {.external_entities = options.external_entities},
                            .domain = annotation_domain(options),
                            .annotations = annotation_form(options)};
  if (!options.default_annotation.empty()) {
    syntax.default_annotation =
        annotations::parse(options.default_annotation,
                           {syntax.domain, &home.prefixes, home.rdf_base, Context({}).now()});
  }
  return syntax;
}

sql::DatabaseOptions database_options(const Options& options, const Home& home, Context& context) {
  sql::DatabaseOptions databases{
      .base_folder = uri_to_path(resolve_uri(".", home.uri)).value_or(""),
      .compat = options.compat,
      .check_interrupt = [&context] { context.check_interrupt(); },
      .warn = [&context](const Error& warning) { context.warn(warning); }};
  databases.read_script = [&context](const std::string& path) {
    const auto input = context.services().resources->open(path_to_uri(path), "");
    return read_text(*input, data_decoding(context));
  };
  for (const auto& [name, url] : options.databases) databases.databases.push_back({name, url});
  if (!options.sandbox.empty()) databases.sandbox = options.sandbox;
  return databases;
}

std::vector<RdfStore::Source> chosen_graphs(const RunOptions& run) {
  const auto address = [](const std::string& iri) {
    if (is_absolute_iri(iri)) return Item::of_text(Type::any_uri, iri);
    throw UsageError(Error("", "the graph name {} is not an absolute IRI", excerpt(iri)));
  };
  std::vector<RdfStore::Source> sources;
  for (const std::string& iri : run.default_graphs) sources.push_back({address(iri)});
  for (const std::string& iri : run.named_graphs) sources.push_back({address(iri), iri_item(iri)});
  return sources;
}

void use_loaded(const LoadedData& data, const Options& options, store::StoreOptions& store) {
  const Options& done = data.options;
  store.data.clear();
  store.named.clear();
  store.loaded = data.dataset;
  store.is_ready =
      (!store.complete || (options.entail == done.entail && options.rules == done.rules)) &&
      (!options.credentials || options.credentials == done.credentials);
}

store::StoreOptions store_options(const Options& options, const Home& home, const RunOptions& run) {
  store::StoreOptions store{.data = options.data,
                            .is_closed = run.only_dataset,
                            .chosen = chosen_graphs(run),
                            .credentials = options.credentials};
  for (const auto& [iri, location] : options.named) {
    // A graph that is named by its path has that file's URI as its name.
    const std::string base = options.base.empty() ? working_directory_uri() : options.base;
    store.named.push_back({has_scheme(iri) ? iri : resolve_uri(escape_iri(iri), base), location});
  }
  if (home.reasoner) {
    store.complete = [reasoner = home.reasoner](const Ref<const Dataset>& dataset,
                                                Context& context) {
      const std::unique_ptr<DatasetBuilder> builder =
          store::make_builder(context.allowance().threads);
      store::replay_prefixes(*dataset, *builder);
      reasoner->close(*dataset, *builder, context);
      return builder->finish();
    };
  }
  if (run.dataset != nullptr) use_loaded(LoadedData::of(*run.dataset), options, store);
  return store;
}

}  // namespace

Session::Session(const Options& options, const Home& home, Allowance allowance,
                 const RunOptions& run)
    : resources_(resource_options(options, run, context_)),
      xml_({.external_entities = options.external_entities}),
      rdf_(syntax_options(options, home)),
      endpoints_(resources_.http()),
      databases_(sql::make_databases(database_options(options, home, context_))),
      store_(store::make_store(store_options(options, home, run))),
      context_({.resources = &resources_,
                .xml = &xml_,
                .records = &records_,
                .rdf = &rdf_,
                .store = store_.get(),
                .databases = databases_.get(),
                .endpoints = &endpoints_,
                .log = options.log,
                .allowance = allowance}) {
  if (!options.sandbox.empty()) hide_environment(context_);
  context_.state<BadRecordPolicy>().skips = options.skip_bad_records;
  context_.state<FallbackEncoding>().name = options.encoding;
  context_.state<CsvOptions>() = csv_options(options);
  serve_mappings(options, context_);
  serve_extensions(options, context_);
  serve_inputs(run.inputs, home.uri, resources_);
  if (run.dataset != nullptr) LoadedData::of(*run.dataset).reserve_labels(context_);
}

// The store's caches hold items that point into what the context has pinned.
Session::~Session() { store_.reset(); }

std::string working_directory_uri() {
  std::error_code fault;
  const std::filesystem::path folder = std::filesystem::current_path(fault);
  if (fault) throw Error("", "cannot find the working directory: {}", fault.message());
  return path_to_uri((folder / "").string());
}

}  // namespace xsparql::engine

void xsparql::share_standard_input() { engine::is_standard_input_shared = true; }
