#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/model/error.hpp"
#include "runtime/model/term.hpp"
#include "runtime/sources/endpoints.hpp"

// What the built-ins of mappings share with the compiler of mappings, and with the host.
namespace xsparql {

class Context;

constexpr std::string_view r2rml_namespace = "http://www.w3.org/ns/r2rml#";
constexpr std::string_view rml_namespace = "http://w3id.org/rml/";

// R2RML's IRI-safe form: all but RFC 3987's `iunreserved` is percent-encoded.
void append_iri_safe(std::string& out, std::string_view text);
std::string iri_safe(std::string_view text);
// By BCP 47, whose primary tags have two or three letters.
bool is_mapped_language(std::string_view tag);
// Whether it is the IRI by which a graph map asks for the default graph.
bool names_default_graph(std::string_view iri);

// The nearest of the names, or else a list of the first few.
std::string hint_at(std::string_view misspelt, std::span<const std::string> names,
                    std::string_view plural);

// With the place of the record that is being mapped, if there is one.
void warn_of_record(Error fault, Context& context);
// Throws a fault in the data, unless the run skips bad records.
void raise_or_skip(const Error& fault, Context& context);

// A host that lets scripts run mappings says how in the run's Context::state.
struct MappingHost {
  struct Request {
    std::string location;  // Already located. Empty for the Direct Mapping.
    std::string base;
    std::vector<std::string> schemas;
  };
  std::function<void(const Request&, QuadSink&)> run;
  // Answers a mapping's SELECT query over an RDF file, which is already located.
  std::function<SolutionTable(const std::string& file, const std::string& query)> select;
};

}  // namespace xsparql
