#pragma once

#include <string_view>

// The namespaces and IRIs that the standards fix.
namespace xsparql::vocabulary {

constexpr std::string_view xml = "http://www.w3.org/XML/1998/namespace";
constexpr std::string_view xmlns = "http://www.w3.org/2000/xmlns/";
constexpr std::string_view xs = "http://www.w3.org/2001/XMLSchema";
constexpr std::string_view xsi = "http://www.w3.org/2001/XMLSchema-instance";
constexpr std::string_view fn = "http://www.w3.org/2005/xpath-functions";
constexpr std::string_view math = "http://www.w3.org/2005/xpath-functions/math";
constexpr std::string_view map = "http://www.w3.org/2005/xpath-functions/map";
constexpr std::string_view array = "http://www.w3.org/2005/xpath-functions/array";
constexpr std::string_view err = "http://www.w3.org/2005/xqt-errors";
constexpr std::string_view local = "http://www.w3.org/2005/xquery-local-functions";
constexpr std::string_view xquery = "http://www.w3.org/2012/xquery";
constexpr std::string_view output = "http://www.w3.org/2010/xslt-xquery-serialization";
constexpr std::string_view saxon = "http://saxon.sf.net/";
constexpr std::string_view xsparql = "http://xsparql.deri.org/demo/xquery/sparql-functions.xquery";

constexpr std::string_view xsd = "http://www.w3.org/2001/XMLSchema#";
constexpr std::string_view rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
constexpr std::string_view rdfs = "http://www.w3.org/2000/01/rdf-schema#";
constexpr std::string_view owl = "http://www.w3.org/2002/07/owl#";

constexpr std::string_view xsd_string = "http://www.w3.org/2001/XMLSchema#string";
constexpr std::string_view rdf_type = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
constexpr std::string_view rdf_first = "http://www.w3.org/1999/02/22-rdf-syntax-ns#first";
constexpr std::string_view rdf_rest = "http://www.w3.org/1999/02/22-rdf-syntax-ns#rest";
constexpr std::string_view rdf_nil = "http://www.w3.org/1999/02/22-rdf-syntax-ns#nil";
constexpr std::string_view rdf_lang_string =
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";
constexpr std::string_view rdf_xml_literal =
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral";

constexpr std::string_view codepoint_collation =
    "http://www.w3.org/2005/xpath-functions/collation/codepoint";

}  // namespace xsparql::vocabulary
