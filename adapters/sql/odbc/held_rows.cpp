#include "adapters/sql/odbc/held_rows.hpp"

#include <cstring>

namespace xsparql::sql {

void BlockQueue::add(const RowBlock& block) {
  if (!file_) file_.emplace();
  const auto extents = std::as_bytes(std::span(block.extents));
  file_->append_record({reinterpret_cast<const char*>(extents.data()), extents.size()});
  file_->append_record(block.data);
}

bool BlockQueue::take(RowBlock& block) {
  if (!file_) return false;
  if (!reader_) reader_.emplace(*file_, SpillFile::Extent{0, file_->size()});
  const std::optional<std::string_view> extents = reader_->next();
  if (!extents) return false;
  block.extents.resize(extents->size() / sizeof(RowBlock::Extent));
  std::memcpy(block.extents.data(), extents->data(), extents->size());
  block.data = reader_->next().value_or("");
  return true;
}

}  // namespace xsparql::sql
