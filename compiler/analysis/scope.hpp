#pragma once

#include <span>
#include <string>
#include <vector>

#include "runtime/ir/box.hpp"
#include "runtime/model/name.hpp"

namespace xsparql::analysis {

// The local variables that are visible at one point of a function.
class Scope {
 public:
  enum class Kind : std::uint8_t {
    value,
    column,    // Of a SQL clause.
    solution,  // Of a SPARQL clause: one term, or unbound.
    // Not a variable, but a note on why one is missing or may be assumed:
    unlisted,       // A pattern has it, but its clause does not list it.
    unknown_table,  // `*` over this table, with no catalogue to say which columns it has.
    not_yet_read,   // A SQL clause binds it, or this table's columns, only after its condition.
  };
  struct Entry {
    Name name;
    ir::Variable variable;
    Kind kind = Kind::value;
    bool is_annotation = false;  // A pattern has it after a dot.

    bool is_variable() const { return kind <= Kind::solution; }
  };

  // Forgets, when it ends, all that was declared since it began.
  class Block {
   public:
    explicit Block(Scope& scope) : scope_(scope), start_(scope.entries_.size()) {}
    Block(const Block&) = delete;
    Block& operator=(const Block&) = delete;
    ~Block() { scope_.entries_.resize(start_); }

    std::span<const Entry> entries() const { return std::span(scope_.entries_).subspan(start_); }

   private:
    Scope& scope_;
    std::size_t start_;
  };

  void declare(Entry entry) { entries_.push_back(entry); }
  // The pointer lasts until the next declaration.
  const Entry* find(Name name) const;
  bool has_note(Name name, Kind kind) const;
  // Each with its `$`.
  std::vector<std::string> variable_names() const;

 private:
  std::vector<Entry> entries_;
};

}  // namespace xsparql::analysis
