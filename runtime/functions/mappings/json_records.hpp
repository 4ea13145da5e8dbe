#pragma once

#include "runtime/functions/library.hpp"
#include "runtime/functions/mappings/json_path.hpp"
#include "runtime/functions/mappings/unmatched_names.hpp"
#include "runtime/sources/resources.hpp"

namespace xsparql::json {

enum class Layout : std::uint8_t { one_value, lines };

// Takes a record, and the line on which it, or the value that holds it, starts.
using RecordConsumer = absl::FunctionRef<Flow(const Value&, std::uint64_t)>;

// Gives what an iterator selects in UTF-8 text. The file streams as far down as the iterator has
// only names and wildcards, so for `$.people[*]` one person is in memory at a time.
// The watch learns how far the iterator gets.
Flow each_record(Input& text, Layout layout, const Path& iterator, RecordConsumer consume,
                 PathWatch& watch, Context& context);

// Tells a watch where a path ends that selects nothing in a value, which its first steps led to.
void note_miss(const Path& path, std::size_t steps_taken, const Value& value, PathWatch& watch,
               Context& context, MemberIndex* index = nullptr);

}  // namespace xsparql::json
