#include "runtime/functions/mappings/unmatched_names.hpp"

#include <algorithm>

#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/sources/context.hpp"
#include "runtime/sources/records.hpp"

namespace xsparql {
namespace {

// A source is read again for each join to it, and should not be reported again.
struct ReportedNames {
  bool is_new(const Error& fault) { return messages.insert(fault.message()).second; }

  std::set<std::string> messages;
  std::optional<Error> first_doubt;
};

bool has_step(std::string_view path, std::string_view name) {
  constexpr std::string_view marks = "./[]()'\"";
  for (std::size_t at = 0; at < path.size();) {
    const std::size_t end = std::min(path.find_first_of(marks, at), path.size());
    if (path.substr(at, end - at) == name) return true;
    at = end + 1;
  }
  return false;
}

// Without its case, the mark of an attribute, and a plural's ending.
std::string name_stem(std::string_view name) {
  std::string stem = ascii_lower(name.substr(name.starts_with('@') ? 1 : 0));
  if (stem.size() > 1 && stem.back() == 's') stem.pop_back();
  return stem;
}

}  // namespace

bool PathWatch::stop_at(std::size_t step, std::string_view name) {
  if (has_matched_ || step < step_) return false;
  if (step > step_) *this = {};
  step_ = step;
  missing_ = name;
  return !name.empty();
}

void PathWatch::offer(std::string_view present_name) {
  if (takes_offers() && !present_.contains(present_name)) present_.emplace(present_name);
}

void PathWatch::explain(std::string cause, std::string remedy) {
  cause_ = std::move(cause);
  remedy_ = std::move(remedy);
}

// Beside `lastName`, which the triples map also reads, `firstName` is no slip.
std::string PathWatch::nearest_name(std::span<const std::string> references) const {
  std::vector<std::string> unread;
  for (const std::string& name : present_) {
    if (name_stem(name) == name_stem(missing_)) return fmt::format("did you mean {}?", name);
    const auto reads = [&](const std::string& reference) { return has_step(reference, name); };
    if (std::none_of(references.begin(), references.end(), reads)) unread.push_back(name);
  }
  return suggest(missing_, unread);
}

void PathWatch::report(std::string_view path, std::string_view lack, const SourceUse& use,
                       Context& context) const {
  const Place file{use.file};
  if (!cause_.empty()) {
    throw Error("", "{} of {} selects nothing, because {}", excerpt(path), use.rule, cause_)
        .at(file)
        .hint(remedy_);
  }
  const std::string nearest = nearest_name(use.references);
  const std::vector<std::string> names(present_.begin(), present_.end());
  const Error fault = Error("", "{} reads {}, {}", use.rule, excerpt(path), lack)
                          .at(file)
                          .hint(nearest.empty() ? hint_at("", names, "names there") : nearest);
  auto& reported = context.state<ReportedNames>();
  const bool is_lenient = context.state<BadRecordPolicy>().skips;
  if (!nearest.empty() && !is_lenient) throw Error(fault);
  if (!reported.first_doubt && !is_lenient) reported.first_doubt = fault;
  if (reported.is_new(fault)) context.warn(fault);
}

void PathWatch::report_reference(std::string_view reference, const SourceUse& use,
                                 Context& context) const {
  if (!has_matched_ && !missing_.empty()) report(reference, "which no record has", use, context);
}

// With no name in its place, the file has no records at all, and that is no mistake.
void PathWatch::report_iterator(const SourceUse& use, Context& context, std::string guess) const {
  if (!has_matched_ && !missing_.empty() && (!present_.empty() || !cause_.empty()))
    return report(use.iterator, fmt::format("but there is no {} there", missing_), use, context);
  const Error warning =
      Error("", "the iterator {} of {} selects nothing", excerpt(use.iterator), use.rule)
          .at(Place{use.file})
          .hint(std::move(guess));
  if (context.state<ReportedNames>().is_new(warning)) context.warn(warning);
}

void settle_unmatched_names(std::uint64_t statement_count, Context& context) {
  const std::optional<Error> doubt = std::exchange(context.state<ReportedNames>().first_doubt, {});
  if (!doubt || statement_count != 0) return;
  throw Error("", "the mapping makes no statement, and {}", doubt->message())
      .at(doubt->place().value_or(Place()))
      .hint(doubt->hint_text());
}

}  // namespace xsparql
