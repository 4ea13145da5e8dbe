#pragma once

#include <memory>

#include "runtime/model/xml_handler.hpp"
#include "runtime/sources/output.hpp"
#include "runtime/sources/serialization.hpp"

// The output methods of XSLT and XQuery Serialization 3.1.
namespace xsparql::xml {

std::unique_ptr<ItemSink> make_serializer(const Serialization& parameters, Output& output);

// For the methods json and adaptive.
std::unique_ptr<ItemSink> make_value_serializer(const Serialization& parameters, Output& output);

}  // namespace xsparql::xml
