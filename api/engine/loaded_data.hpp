#pragma once

#include "runtime/sources/context.hpp"
#include "runtime/sources/dataset.hpp"
#include "xsparql/xsparql.hpp"

namespace xsparql::engine {

// What an RdfData holds.
struct LoadedData {
  static const LoadedData& of(const RdfData& data) { return *data.loaded_; }

  // Keeps the blank nodes of what a run reads apart from those here.
  void reserve_labels(Context& context) const {
    while (context.fresh_label_prefix() != free_label_prefix) {
    }
  }

  Options options;
  // It is pinned, so this must outlive the runs that use it.
  Ref<const Dataset> dataset;
  // The first prefix of blank node labels that the dataset does not use.
  std::string free_label_prefix;
};

}  // namespace xsparql::engine
