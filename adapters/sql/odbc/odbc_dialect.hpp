#pragma once

#include "adapters/sql/dialect.hpp"

namespace xsparql::sql {

// MySQL and MariaDB, SQL Server, or standard SQL for any other source.
class OdbcDialect final : public Dialect {
 public:
  explicit OdbcDialect(Product product) : product_(product) {}

  Product product() const override { return product_; }
  std::string quote(std::string_view name) const override;
  std::string placeholder(std::size_t number, const Argument& argument) const override;
  Argument convert(const Item& value, Kind kind) const override;

 private:
  void fit_decimal(Argument& argument) const;

  Product product_;
};

}  // namespace xsparql::sql
