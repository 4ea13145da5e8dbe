#include "runtime/functions/mappings/record_places.hpp"

#include "runtime/functions/binding.hpp"
#include "runtime/functions/mappings/families.hpp"
#include "runtime/functions/mappings/mapping_support.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

struct CurrentRecord {
  const absl::FunctionRef<Place()>* place = nullptr;
};

class RecordScope {
 public:
  RecordScope(CurrentRecord& current, const absl::FunctionRef<Place()>& place)
      : current_(current), outer_(std::exchange(current.place, &place)) {}
  RecordScope(const RecordScope&) = delete;
  RecordScope& operator=(const RecordScope&) = delete;
  ~RecordScope() { current_.place = outer_; }

 private:
  CurrentRecord& current_;
  const absl::FunctionRef<Place()>* outer_;
};

// What a function or an XPath raises over a value has a code. So has a file that cannot be read.
bool is_fault_of_value(const Error& error) {
  return !error.code().empty() && !error.code().starts_with("FODC");
}

// The parts are labels and values in turn.
Place cited_place(std::span<const Sequence> parts) {
  std::string text;
  for (std::size_t i = 0; i + 1 < parts.size(); i += 2) {
    const Item& value = parts[i + 1].first();
    const std::string spelling = value.is_absent() ? "NULL" : string_of(value);
    const bool is_bare = value.is_absent() || !try_parse(spelling, Type::integer).is_absent();
    text.append(parts[i].first().text()).append(is_bare ? spelling : excerpt(spelling));
  }
  return {text};
}

// Gives one item, and names the row while a loop works on that.
Flow stream_citation(const Call& call, std::span<Sequence> parts, ItemConsumer consume) {
  return within_record(
      call.context, [&] { return cited_place(parts); },
      [&] { return consume(Item::boolean(true)); });
}

bool cite_record(Rest<Sequence> /*parts*/) { return true; }

}  // namespace

Flow within_record(Context& context, absl::FunctionRef<Place()> place,
                   absl::FunctionRef<Flow()> action) {
  const RecordScope scope(context.state<CurrentRecord>(), place);
  try {
    return action();
  } catch (const FatalError&) {
    throw;
  } catch (Error& error) {
    if (error.has_data_place()) throw;
    const Error placed = std::move(error).at(place());
    if (!is_fault_of_value(placed)) throw Error(placed);
    raise_or_skip(placed, context);
    return Flow::more;
  }
}

void warn_of_record(Error fault, Context& context) {
  const auto* place = context.state<CurrentRecord>().place;
  context.warn(place == nullptr || fault.has_data_place() ? fault
                                                          : std::move(fault).at((*place)()));
}

void add_record_places(FunctionLibrary& library) {
  library.add<cite_record>({.name = "op:cite"});
  library.set_stream("op:cite", stream_citation);
}

}  // namespace xsparql
