#include "endpoint.hpp"

#include <array>
#include <limits>
#include <memory>
#include <span>

#include "job.hpp"
#include "messages.hpp"

namespace xsparql::server {
namespace {

// A result is held back until it is this long, so that most failures still get their status.
constexpr std::size_t held_back = std::size_t{1} << 20U;
constexpr std::size_t chunk_size = std::size_t{64} << 10U;

struct Offer {
  std::string_view media_type;
  std::string_view to;
};

// Of those that a client wants equally, the first is chosen.
constexpr auto solution_offers = std::to_array<Offer>({{"application/sparql-results+json", "srj"},
                                                       {"application/sparql-results+xml", "srx"},
                                                       {"text/tab-separated-values", "tsv"},
                                                       {"text/csv", "csv"},
                                                       {"application/json", "srj"},
                                                       {"application/xml", "srx"}});
constexpr Offer annotated_turtle{"text/x-annotated-turtle", "attl"};
constexpr auto graph_offers = std::to_array<Offer>({{"text/turtle", "turtle"},
                                                    annotated_turtle,
                                                    {"application/n-triples", "ntriples"},
                                                    {"application/rdf+xml", "rdfxml"},
                                                    {"application/ld+json", "jsonld"},
                                                    {"application/trig", "trig"},
                                                    {"application/n-quads", "nquads"},
                                                    {"application/json", "jsonld"},
                                                    {"application/xml", "rdfxml"}});

Offer negotiate(Program::Result result, std::string_view accept) {
  using Offers = std::span<const Offer>;
  const Offers offers = result == Program::Result::graph ? Offers(graph_offers) : solution_offers;
  Offer best;
  double best_quality = 0;
  std::string all;
  for (const Offer& offer : offers) {
    const double quality = quality_of(offer.media_type, accept);
    if (quality > best_quality) std::tie(best, best_quality) = std::pair(offer, quality);
    all.append(all.empty() ? "" : ", ").append(offer.media_type);
  }
  if (best.to.empty()) {
    throw Refusal(Status::not_acceptable, "the result has no format that Accept allows",
                  "accept one of " + all);
  }
  // With no format named, the writer picks Annotated Turtle only for a graph that needs it.
  if (best.to == "turtle" && quality_of(annotated_turtle.media_type, accept) > 0) best.to = "";
  return best;
}

std::string content_type(Offer offer, std::string_view start) {
  if (offer.to.empty() && start.starts_with("@domain")) offer = annotated_turtle;
  const bool is_text = offer.media_type.starts_with("text/");
  return std::string(offer.media_type) + (is_text ? "; charset=utf-8" : "");
}

void add_posted(const Request& request, Form& form) {
  const MediaType type(header(request, "content-type"));
  if (!type.charset.empty() && type.charset != "utf-8")
    throw Refusal(Status::unsupported_media_type, "the request must be in UTF-8");
  if (type.name == "application/x-www-form-urlencoded") return form.add_encoded(request.body);
  if (type.name == "application/sparql-query") return form.add("query", request.body);
  if (type.name == "application/sparql-update") return form.add("update", request.body);
  throw Refusal(Status::unsupported_media_type, "the request's Content-Type is not the protocol's",
                "send application/sparql-query or application/x-www-form-urlencoded");
}

Form parameters_of(const Request& request) {
  Form form;
  form.add_encoded(request.query);
  if (request.method == "POST") add_posted(request, form);
  if (!form.all("update").empty()) {
    throw Refusal(Status::forbidden, "the endpoint is read-only",
                  "`xsparql FILE.ru --data STORE --in-place` updates a store file");
  }
  return form;
}

// What bears on loading, such as inference and credentials, is in the dataset already.
Options query_options(const Options& given) {
  return {.language = "sparql",
          .optimize = given.optimize,
          .base = given.base,
          .sandbox = given.sandbox,
          .domain = given.domain,
          .annotations = given.annotations,
          .bare_patterns = given.bare_patterns,
          .log = given.log};
}

class Query {
 public:
  Query(const Request& request, const Settings& settings)
      : form_(parameters_of(request)),
        source_{"query", "http://" + std::string(header(request, "host")) + "/sparql",
                form_.only("query")},
        options_(query_options(settings.options)),
        accept_(header(request, "accept")),
        job_([this](const Job::Allowance& allowance) { run(allowance); }, settings.limits,
             request) {}

  Piece take(std::size_t size) { return job_.take(size); }
  // Known once a piece has been taken.
  const Offer& offer() const { return offer_; }

 private:
  Program compile(const RunOptions& limits) const {
    try {
      return Program(source_, options_, limits);
    } catch (const Failure& cause) {
      if (cause.details().kind == Failure::Kind::interrupted) throw;
      throw Refusal(Status::bad_request, cause);
    }
  }

  void run(const Job::Allowance& allowance) {
    const Program program = compile(allowance());
    offer_ = negotiate(program.result(), accept_);
    RunOptions options = allowance();
    options.to = offer_.to;
    options.only_dataset = true;
    options.default_graphs = form_.all("default-graph-uri");
    options.named_graphs = form_.all("named-graph-uri");
    // An HTML form sends the fields that were left blank too.
    std::erase(options.default_graphs, "");
    std::erase(options.named_graphs, "");
    try {
      program.run(options);
    } catch (const Failure& cause) {
      const Failure::Details& details = cause.details();
      if (details.kind == Failure::Kind::usage) throw Refusal(Status::bad_request, cause);
      if (details.kind != Failure::Kind::unfit_format) throw;
      const bool needs_annotations =
          details.message.find("hold the annotation") != std::string::npos;
      throw Refusal(Status::not_acceptable, details.message,
                    needs_annotations ? "accept text/x-annotated-turtle" : "accept another format");
    }
  }

  Form form_;
  Source source_;
  Options options_;
  std::string accept_;
  Offer offer_;
  Job job_;  // Last, as its thread uses the rest.
};

// It is too late for a status, so the report ends the body, and the connection breaks off.
Piece next_chunk(Query& query) {
  try {
    return query.take(chunk_size);
  } catch (const std::exception&) {
    return {'\n' + response_to_exception().body, Piece::Next::broken};
  }
}

}  // namespace

Response answer_query(const Request& request, const Settings& settings) {
  const auto query = std::make_shared<Query>(request, settings);
  Piece start =
      query->take(request.takes_chunks ? held_back : std::numeric_limits<std::size_t>::max());
  Response response{.media_type = content_type(query->offer(), start.bytes),
                    .body = std::move(start.bytes),
                    .headers = {{"Vary", "Accept"}}};
  if (start.next == Piece::Next::more) response.rest = [query] { return next_chunk(*query); };
  return response;
}

}  // namespace xsparql::server
