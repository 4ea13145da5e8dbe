#pragma once

#include "runtime/sources/dataset.hpp"
#include "runtime/sources/output.hpp"
#include "runtime/sources/resources.hpp"

// A dataset's arrays as one file, which docs/store-format.md describes.
namespace xsparql::store {

// The same statements in the same order give the same bytes.
void write_store_file(const Dataset& dataset, Output& output);

// By its magic number, which stays unread, or else by the name *.xstore.
bool is_store_file(Input& input);
// Maps a local file, and reads any other into memory. Each opening has blank nodes of its own.
// Damage is a FatalError, from here or from whichever call first touches the damaged part.
Ref<const Dataset> open_store_file(Input& input, Context& context);

}  // namespace xsparql::store
