#include "adapters/sql/paged_statement.hpp"

#include <algorithm>

namespace xsparql::sql {
namespace {

constexpr std::uint64_t page_rows = 20'000;

// Both have the key's columns after the wanted ones. The parameters of `later` are a key.
struct Pages {
  std::unique_ptr<Statement> first;
  std::unique_ptr<Statement> later;
};

class PagedRows final : public Rows {
 public:
  PagedRows(const Pages& pages, std::size_t width, Context& context)
      : pages_(pages), width_(width), context_(context), page_(pages.first->run({}, context)) {}

  std::span<const ResultColumn> columns() const override { return page_->columns().first(width_); }
  std::span<Item> cells() override { return page_->cells().first(width_); }

  bool next() override {
    if (rows_read_ == page_rows) {
      const std::span<Item> key = page_->cells().subspan(width_);
      const std::vector<Item> last(key.begin(), key.end());
      page_ = pages_.later->run(last, context_);
      rows_read_ = 0;
    }
    if (!page_->next()) return false;
    ++rows_read_;
    return true;
  }

 private:
  const Pages& pages_;
  std::size_t width_;
  Context& context_;
  std::unique_ptr<Rows> page_;
  std::uint64_t rows_read_ = 0;
};

class PagedStatement final : public Statement {
 public:
  PagedStatement(std::unique_ptr<Statement> whole, Pages pages)
      : whole_(std::move(whole)), pages_(std::move(pages)) {}

  const std::string& text() const override { return pages_.later->text(); }
  std::span<const ResultColumn> columns() const override { return whole_->columns(); }
  std::unique_ptr<Rows> run(std::span<const Item> /*parameters*/, Context& context) override {
    return std::make_unique<PagedRows>(pages_, columns().size(), context);
  }
  Item join_key(std::size_t column, const Item& value) const override {
    return whole_->join_key(column, value);
  }
  std::optional<Item> order_key(std::size_t column, const Item& value) const override {
    return whole_->order_key(column, value);
  }
  void warn_if_misfit(std::size_t column, const Item& value) const override {
    whole_->warn_if_misfit(column, value);
  }
  std::optional<std::uint64_t> estimated_rows() const override { return whole_->estimated_rows(); }

 private:
  std::unique_ptr<Statement> whole_;
  Pages pages_;
};

bool reads_whole_table(const Select& select, const Scope& scope) {
  return scope.sources().size() == 1 && !select.distinct && !select.limit &&
         select.conditions.empty() && select.groups.empty() && !select.copies &&
         std::all_of(select.columns.begin(), select.columns.end(),
                     [](const Expr& expr) { return expr.kind == Expr::Kind::column; });
}

// A value must come back as it was stored, and `>` must agree with ORDER BY, as for no ENUM.
bool is_pageable(const ColumnType& type) {
  return (type.kind == Kind::integer && type.name != "year") || type.kind == Kind::date ||
         type.name == "varchar" || type.name == "char";
}

// As `a > ? OR (a = ? AND b > ?)`, since MariaDB uses no index for `(a, b) > (?, ?)`.
Expr after_key(const std::vector<Expr>& key) {
  Expr any{.kind = Expr::Kind::disjunction};
  for (std::size_t last = 0; last < key.size(); ++last) {
    Expr all{.kind = Expr::Kind::conjunction};
    for (std::size_t i = 0; i <= last; ++i) {
      all.operands.push_back(
          {.kind = Expr::Kind::comparison,
           .comparator = i == last ? Comparator::greater : Comparator::equal,
           .operands = {key[i], {.kind = Expr::Kind::parameter, .parameter = i}}});
    }
    any.operands.push_back(std::move(all));
  }
  return any;
}

}  // namespace

std::unique_ptr<Statement> in_pages(std::unique_ptr<Statement> whole, const Select& select,
                                    const Scope& scope, PrepareSelect prepare) {
  if (!reads_whole_table(select, scope)) return whole;
  std::vector<Expr> key;
  for (const std::string& name : scope.sources().front().table->primary_key) {
    key.push_back({.kind = Expr::Kind::column, .path = {name}});
    if (!is_pageable(scope.traits(scope.find(key.back())).type)) return whole;
  }
  if (key.empty() || whole->estimated_rows() <= page_rows) return whole;
  Select page = select;
  page.limit = page_rows;
  page.order.clear();
  page.keeps_ties = false;
  for (const Expr& column : key) {
    page.columns.push_back(column);
    page.order.emplace_back(column, Direction::ascending);
  }
  Pages pages{.first = prepare(page)};
  page.conditions.push_back(after_key(key));
  pages.later = prepare(page);
  return std::make_unique<PagedStatement>(std::move(whole), std::move(pages));
}

}  // namespace xsparql::sql
