#include "checks.hpp"

#include <algorithm>
#include <array>
#include <memory>

#include "answers.hpp"
#include "runtime/model/uri.hpp"
#include "tests/support/http_server.hpp"
#include "tests/support/scratch_folder.hpp"
#include "xsparql/xsparql.hpp"

namespace xsparql::conformance {
namespace {

Options with_dataset(Options options, const DatasetFiles& files) {
  for (const std::string& file : files.defaults) options.data.push_back(path_of(file));
  for (const auto& [iri, file] : files.named) options.named.emplace_back(iri, path_of(file));
  return options;
}

// What an action writes, if it is given these options.
template <class Action>
std::string output_of(std::string format, Action action) {
  std::string output;
  action(RunOptions{.write = [&](std::string_view bytes) { output += bytes; },
                    .to = std::move(format),
                    .timeout = std::chrono::minutes(1)});
  return output;
}

std::string run_source(const Source& source, const Options& options, std::string format) {
  return output_of(std::move(format),
                   [&](const RunOptions& run) { Program(source, options).run(run); });
}

// The endpoints of a case, which our own engine answers. They can ask one another.
class LoopbackServices {
 public:
  LoopbackServices(const std::map<std::string, DatasetFiles>& services, Options options)
      : options_(std::move(options)) {
    for (const auto& [iri, files] : services) {
      servers_.push_back(std::make_unique<testing::HttpServer>(
          [this, &files = files](const testing::HttpRequest& request) {
            return answer(request.parameter("query"), files);
          }));
      options_.resolve.emplace_back(iri, servers_.back()->url());
    }
  }

  const Options& options() const { return options_; }

 private:
  testing::HttpResponse answer(const std::string& query, const DatasetFiles& files) const {
    try {
      return {.body = run_source(Source::from_text(query), with_dataset(options_, files), "srx"),
              .media_type = "application/sparql-results+xml"};
    } catch (const Failure& failure) {
      return {.status = 400, .body = failure.what()};
    }
  }

  Options options_;
  std::vector<std::unique_ptr<testing::HttpServer>> servers_;
};

template <class Action>
std::string expect_refusal(Action action) {
  try {
    action();
  } catch (const Failure& failure) {
    return failure.details().kind == Failure::Kind::error ? "" : failure.what();
  }
  return "it was accepted";
}

std::string check_valid_program(const RdfCase& test, const Options& options) {
  check(Source::from_file(path_of(test.file)), options);
  return "";
}

std::string check_invalid_program(const RdfCase& test, const Options& options) {
  const Source source = Source::from_file(path_of(test.file));
  return expect_refusal([&] { check(source, options); });
}

std::string check_query(const RdfCase& test, const Options& given) {
  const LoopbackServices services(test.services, given);
  const Document expected = Document::at(test.result);
  const auto answer = [&](const std::string& format) {
    return run_source(Source::from_file(path_of(test.file)),
                      with_dataset(services.options(), test.data), format);
  };
  AnswerRules rules = AnswerRules::of(Document::at(test.file));
  rules.has_lax_cardinality = test.has_lax_cardinality;
  DocumentReader reader;
  if (rules.is_graph) {
    return testing::dataset_difference(reader.quads(expected),
                                       reader.quads({answer("nquads"), "nq"}));
  }
  if (expected.extension == "csv") return csv_difference(expected.text, answer("csv"));
  const std::string format =
      rdf::result_format_by_extension(expected.extension) ? expected.extension : "srx";
  return result_difference(reader.result(expected), reader.result({answer(format), format}), rules);
}

testing::QuadCollector read_dataset(const DatasetFiles& files, DocumentReader& reader) {
  testing::QuadCollector dataset;
  const auto add = [&](const std::string& file, const TermView& graph) {
    const testing::QuadCollector triples = reader.quads(Document::at(file));
    for (const auto& each : triples.statements()) {
      dataset.add({view_of(each.subject), view_of(each.predicate), view_of(each.object), graph});
    }
  };
  for (const std::string& file : files.defaults) add(file, {});
  for (const auto& [iri, file] : files.named) add(file, TermView::iri(iri));
  return dataset;
}

std::string check_update(const RdfCase& test, const Options& options) {
  const std::string output =
      run_source(Source::from_file(path_of(test.file)), with_dataset(options, test.data), "nquads");
  DocumentReader reader;
  return testing::dataset_difference(read_dataset(test.updated_data, reader),
                                     reader.quads({output, "nq"}));
}

std::string convert_document(const RdfCase& test, Options options) {
  options.base = test.base;
  return output_of("nquads",
                   [&](const RunOptions& run) { convert({path_of(test.file)}, options, run); });
}

std::string check_valid_document(const RdfCase& test, const Options& options) {
  DocumentReader reader;
  const testing::QuadCollector actual = reader.quads({convert_document(test, options), "nq"});
  if (test.result.empty()) return "";
  return testing::dataset_difference(reader.quads(Document::at(test.result)), actual);
}

std::string check_invalid_document(const RdfCase& test, const Options& options) {
  testing::read_file(path_of(test.file));  // A missing file is refused too, but proves nothing.
  return expect_refusal([&] { convert_document(test, options); });
}

// A graph entails another if that one, as a pattern, matches its closure.
template <bool Entails>
std::string check_entailment(const RdfCase& test, const Options& given) {
  const Options options = with_dataset(given, {.defaults = {test.file}});
  const std::string pattern = output_of(
      "ntriples", [&](const RunOptions& run) { convert({path_of(test.result)}, {}, run); });
  const bool matches =
      run_source(Source::from_text("ASK {" + pattern + "}"), options, "tsv").starts_with("true");
  if (matches == Entails) return "";
  return Entails ? "the conclusion does not follow" : "the conclusion follows";
}

struct CaseKind {
  std::string_view type;
  std::string (*check)(const RdfCase&, const Options&);
  std::string_view language;  // If it is empty, the file's extension decides.
  std::string_view format;
};

constexpr std::array<CaseKind, 23> case_kinds{{
    {"PositiveSyntaxTest", check_valid_program, "sparql"},
    {"PositiveSyntaxTest11", check_valid_program},
    {"PositiveUpdateSyntaxTest11", check_valid_program, "update"},
    {"NegativeSyntaxTest", check_invalid_program, "sparql"},
    {"NegativeSyntaxTest11", check_invalid_program},
    {"NegativeUpdateSyntaxTest11", check_invalid_program, "update"},
    {"QueryEvaluationTest", check_query, "sparql"},
    {"CSVResultFormatTest", check_query, "sparql"},
    {"PositiveEntailmentTest", check_entailment<true>, "sparql"},
    {"NegativeEntailmentTest", check_entailment<false>, "sparql"},
    {"UpdateEvaluationTest", check_update, "update"},
    {"TestNTriplesPositiveSyntax", check_valid_document, "", "ntriples"},
    {"TestNTriplesNegativeSyntax", check_invalid_document, "", "ntriples"},
    {"TestNQuadsPositiveSyntax", check_valid_document, "", "nquads"},
    {"TestNQuadsNegativeSyntax", check_invalid_document, "", "nquads"},
    {"TestTurtleEval", check_valid_document, "", "turtle"},
    {"TestTurtlePositiveSyntax", check_valid_document, "", "turtle"},
    {"TestTurtleNegativeSyntax", check_invalid_document, "", "turtle"},
    {"TestTrigEval", check_valid_document, "", "trig"},
    {"TestTrigPositiveSyntax", check_valid_document, "", "trig"},
    {"TestTrigNegativeSyntax", check_invalid_document, "", "trig"},
    {"TestXMLEval", check_valid_document, "", "rdfxml"},
    {"TestXMLNegativeSyntax", check_invalid_document, "", "rdfxml"},
}};

std::string attempt_check(const CaseKind& kind, const RdfCase& test, const Options& options) {
  try {
    return kind.check(test, options);
  } catch (const Error& error) {
    return error.render();
  } catch (const std::exception& error) {
    return error.what();
  }
}

}  // namespace

std::string reason_to_set_aside(const RdfCase& test) {
  if (!test.regimes.empty() && std::count(test.regimes.begin(), test.regimes.end(), "RDFS") == 0) {
    return "an entailment regime other than RDFS";
  }
  if (test.type.ends_with("EntailmentTest") && test.result == "false")
    return "inconsistency, which ρdf never has";
  if (test.type == "ProtocolTest") return "the protocol, which has a runner of its own";
  if (test.type == "GraphStoreProtocolTest") return "the graph store protocol";
  return test.type == "ServiceDescriptionTest" ? "service descriptions" : "";
}

std::string run_case(const RdfCase& test, const std::string& suite_folder) {
  const auto* kind = std::find_if(case_kinds.begin(), case_kinds.end(),
                                  [&](const CaseKind& each) { return each.type == test.type; });
  if (kind == case_kinds.end()) return "the runner does not know the type " + test.type;
  // The longest prefix wins, so all that is not in the suite is a file that does not exist.
  Options options{.language = std::string(kind->language),
                  .from = std::string(kind->format),
                  .resolve = {{"", suite_folder + "no-such-folder/"},
                              {path_to_uri(suite_folder), suite_folder}},
                  .log = [](std::string_view) {}};
  if (!test.regimes.empty()) options.entail = "rdfs";
  std::string fault = attempt_check(*kind, test, options);
  const bool has_plan = kind->check == check_query || kind->check == check_update;
  if (!fault.empty() || !has_plan) return fault;
  options.optimize = false;
  fault = attempt_check(*kind, test, options);
  if (!fault.empty()) return "without the optimizer:\n" + fault;
  options.optimize = true;
  options.default_annotation = "[-inf,+inf]";
  options.annotations = "drop";
  fault = attempt_check(*kind, test, options);
  return fault.empty() ? "" : "with every triple annotated ⊤:\n" + fault;
}

}  // namespace xsparql::conformance
