#include "adapters/rdf/results/row_writer.hpp"

#include <fmt/core.h>

namespace xsparql::rdf {

void RowWriter::add(std::span<const Item> row) {
  terms_.resize(row.size());
  views_.resize(row.size());
  for (std::size_t i = 0; i < row.size(); ++i) {
    terms_[i] = to_term(row[i]);
    views_[i] = view_of(terms_[i]);
    if (views_[i].kind != TermKind::blank) continue;
    terms_[i] = relabelled(views_[i].text);
    views_[i] = view_of(terms_[i]);
  }
  write_row(views_);
}

Item RowWriter::relabelled(std::string_view label) {
  const auto known = blanks_.find(absl::string_view(label.data(), label.size()));
  if (known != blanks_.end()) return known->second;
  const Item blank = blank_item(fmt::format("b{}", blanks_.size() + 1));
  return blanks_.emplace(std::string(label), blank).first->second;
}

}  // namespace xsparql::rdf
