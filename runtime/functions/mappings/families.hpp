#pragma once

namespace xsparql {

class FunctionLibrary;

void add_mapped_terms(FunctionLibrary& library);
void add_record_sources(FunctionLibrary& library);
void add_record_places(FunctionLibrary& library);
void add_xml_sources(FunctionLibrary& library);
void add_mapped_graphs(FunctionLibrary& library);

}  // namespace xsparql
