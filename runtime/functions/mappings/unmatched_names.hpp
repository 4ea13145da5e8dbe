#pragma once

#include <set>
#include <span>
#include <string>

#include "runtime/model/error.hpp"

// XML and JSON have no header to check a mapping against, so the records themselves must tell.
namespace xsparql {

class Context;

// What one reading of a source asks of its file.
struct SourceUse {
  std::string rule;
  std::string file;
  std::string iterator;
  std::vector<std::string> references;
};

// How far one path gets in all the records that it is tried on.
class PathWatch {
 public:
  bool has_matched() const { return has_matched_; }
  void match() { has_matched_ = true; }

  // A record has nothing for this step, whose name is empty if it has none. Returns whether no
  // record has got further: then it is worth telling what is there instead.
  bool stop_at(std::size_t step, std::string_view name);
  void offer(std::string_view present_name);
  bool takes_offers() const { return present_.size() < most_names; }
  // Why the name cannot match, where that is certain.
  void explain(std::string cause, std::string remedy);

  // A name that no record has is an error if the cause is known, or if the records have a name
  // much like it. Otherwise it may just be optional, and gets a warning.
  void report_reference(std::string_view reference, const SourceUse& use, Context& context) const;
  // For an iterator that has selected nothing. The guess is the hint if no name is to blame.
  void report_iterator(const SourceUse& use, Context& context, std::string guess = {}) const;

 private:
  static constexpr std::size_t most_names = 500;

  std::string nearest_name(std::span<const std::string> references) const;
  void report(std::string_view path, std::string_view lack, const SourceUse& use,
              Context& context) const;

  bool has_matched_ = false;
  std::size_t step_ = 0;
  std::string missing_;
  std::set<std::string, std::less<>> present_;
  std::string cause_;
  std::string remedy_;
};

// Call it when a mapping has run. If it has made nothing, a name that got only a warning was not
// optional after all, and is an error.
void settle_unmatched_names(std::uint64_t statement_count, Context& context);

}  // namespace xsparql
