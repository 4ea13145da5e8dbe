#include "runtime/execution/operators/value_codec.hpp"

#include "runtime/model/array.hpp"
#include "runtime/model/shaped_map.hpp"
#include "runtime/model/term.hpp"
#include "runtime/model/tree_builder.hpp"
#include "runtime/sources/spill_file.hpp"

namespace xsparql::execution {

// A value starts with its form. From `scalar` on, an item's header follows.
enum class ValueCodec::Form : std::uint8_t {
  list,
  kept,
  scalar,
  text,
  pinned,
  kept_object,
  literal,
  map,
  shaped_map,
  array,
  node,
};

namespace {

// What an item has beside its payload.
struct ItemHeader {
  Type type;
  Type datatype;
  bool reads_as_text;
  bool is_column;

  static ItemHeader of(const Item& item) {
    return {item.type(), item.datatype(), item.reads_as_text(), item.is_column()};
  }
  Item applied_to(Item payload) const {
    Item item = std::move(payload).as_type(type);
    item.set_datatype(datatype);
    if (reads_as_text) item.set_reads_as_text();
    if (is_column) item.set_column();
    return item;
  }
};

struct PinnedObject {
  const Object* object;
};

template <class Plain>
void append_plain(std::string& bytes, const Plain& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

template <class Plain>
Plain take_plain(std::string_view& bytes) {
  Plain value{};
  bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&value), sizeof value));
  return value;
}

void append_sized(std::string& bytes, std::string_view text) {
  append_varint(bytes, text.size());
  bytes += text;
}

std::string_view take_sized(std::string_view& bytes) {
  const std::size_t size = take_varint(bytes);
  const std::string_view text = bytes.substr(0, size);
  bytes.remove_prefix(size);
  return text;
}

std::uint32_t take_extra(std::string_view& bytes) {
  return static_cast<std::uint32_t>(take_varint(bytes));
}

bool is_spelled_out(const Item& item) {
  const Type type = item.type();
  return !item.has_object() && (is_textual(type) || is_binary(type) || is_term(type));
}

// Null if the value is small, or is in memory whatever happens.
std::pair<const void*, std::size_t> address_of_content(const Sequence& value) {
  constexpr std::size_t longest_small_text = 64;
  if (value.empty()) return {};
  if (!value.is_single()) return {value.begin(), value.size()};
  const Item& item = value.first();
  if (item.has_object() && !item.object<Object>().is_pinned()) return {&item.object<Object>(), 0};
  if (!is_spelled_out(item) || item.text().size() <= longest_small_text) return {};
  return {item.text().data(), item.text().size()};
}

}  // namespace

void ValueCodec::write(const Sequence& value, std::string& bytes, int depth) {
  constexpr int deepest = 200;
  constexpr std::size_t largest_uncounted = 256;
  constexpr std::size_t most_repeated = std::size_t{256} << 10U;
  const Address address = address_of_content(value);
  if (address.first == nullptr) return write_content(value, bytes, depth);
  const auto before = written_.find(address);
  if (depth > deepest || kept_numbers_.contains(address) ||
      (before != written_.end() && before->second > most_repeated)) {
    return write_kept(value, address, bytes);
  }
  const std::size_t start = bytes.size();
  write_content(value, bytes, depth);
  if (bytes.size() - start > largest_uncounted) written_[address] += bytes.size() - start;
}

void ValueCodec::write_content(const Sequence& value, std::string& bytes, int depth) {
  if (!value.is_single()) {
    append_plain(bytes, Form::list);
    append_varint(bytes, value.size());
    for (const Item& item : value) write(item, bytes, depth + 1);
    return;
  }
  const Item& item = value.first();
  if (item.has_object()) return write_object(item, bytes, depth);
  append_plain(bytes, is_spelled_out(item) ? Form::text : Form::scalar);
  append_plain(bytes, ItemHeader::of(item));
  if (is_spelled_out(item)) return append_sized(bytes, item.text());
  append_varint(bytes, item.extra());
  append_varint(bytes, static_cast<std::uint64_t>(item.word()));
}

void ValueCodec::write_object(const Item& item, std::string& bytes, int depth) {
  const auto& object = item.object<Object>();
  const auto start = [&](Form form) {
    append_plain(bytes, form);
    append_plain(bytes, ItemHeader::of(item));
    append_varint(bytes, item.extra());
  };
  if (object.is_pinned()) {
    start(Form::pinned);
    append_plain(bytes, PinnedObject{&object});
  } else if (item.type() == Type::node) {
    start(Form::node);
    write_tree(item.object<Tree>(), bytes);
  } else if (item.type() == Type::literal) {
    start(Form::literal);
    const TermView term = view_of(item);
    for (const auto part : {term.text, term.language, term.datatype}) append_sized(bytes, part);
  } else if (item.type() == Type::array) {
    start(Form::array);
    append_varint(bytes, item.object<Array>().members().size());
    for (const Sequence& member : item.object<Array>().members()) write(member, bytes, depth + 1);
  } else if (item.type() == Type::map) {
    const auto* shaped = dynamic_cast<const ShapedMap*>(&object);
    start(shaped == nullptr ? Form::map : Form::shaped_map);
    if (shaped != nullptr) {
      write_kept(Item::of_object(Type::map, shaped->shape()), {&shaped->shape(), 0}, bytes);
    }
    append_varint(bytes, item.object<Map>().size());
    item.object<Map>().for_each([&](const Item& key, const Sequence& value) {
      if (shaped == nullptr) write(key, bytes, depth + 1);
      write(value, bytes, depth + 1);
    });
  } else {
    write_kept(item, {&object, 0}, bytes);
  }
}

void ValueCodec::write_tree(const Tree& tree, std::string& bytes) {
  trees_.try_emplace(tree.serial(), &tree);
  append_varint(bytes, tree.serial());
  write(tree.base_uri(), bytes);
  write(tree.document_uri(), bytes);
  std::string saved;
  TreeBuilder::save(tree, saved);
  append_sized(bytes, saved);
}

// Items that share a payload may differ in all else, as two nodes of one tree do.
void ValueCodec::write_kept(const Sequence& value, Address address, std::string& bytes) {
  const auto [entry, is_new] = kept_numbers_.try_emplace(address, kept_.size());
  if (is_new) kept_.push_back(value);
  append_plain(bytes, value.is_single() ? Form::kept_object : Form::kept);
  if (value.is_single()) {
    append_plain(bytes, ItemHeader::of(value.first()));
    append_varint(bytes, value.first().extra());
  }
  append_varint(bytes, entry->second);
}

void ValueCodec::end_batch() {
  written_ = {};
  forget_unused_trees();
}

void ValueCodec::forget_unused_trees() {
  absl::erase_if(trees_, [](const auto& entry) { return entry.second->is_unique(); });
  trees_.rehash(0);
  restored_bytes_ = 0;
}

Sequence ValueCodec::read(std::string_view& bytes) {
  const auto form = take_plain<Form>(bytes);
  if (form == Form::kept) return kept_[take_varint(bytes)];
  if (form == Form::list) {
    std::vector<Item> items(take_varint(bytes));
    for (Item& item : items) item = read(bytes).take_first();
    return Sequence(std::move(items));
  }
  const auto header = take_plain<ItemHeader>(bytes);
  return header.applied_to(read_payload(form, header.type, bytes));
}

Item ValueCodec::read_payload(Form form, Type type, std::string_view& bytes) {
  if (form == Form::text) return Item::of_text(type, take_sized(bytes));
  const std::uint32_t extra = take_extra(bytes);
  const auto with_extra = [&](const Item& item) {
    return item.has_object() ? Item::of_object(type, item.object<Object>(), extra) : item;
  };
  switch (form) {
    case Form::scalar:
      return Item::scalar(type, static_cast<std::int64_t>(take_varint(bytes)), extra);
    case Form::pinned: return Item::of_object(type, *take_plain<PinnedObject>(bytes).object, extra);
    case Form::kept_object: return with_extra(kept_[take_varint(bytes)].first());
    case Form::node: return with_extra(read_node(bytes));
    case Form::map: return with_extra(read_map(bytes));
    case Form::shaped_map: {
      const Item shape = read(bytes).take_first();
      return with_extra(shape.object<MapShape>().map_of(read_members(bytes)));
    }
    case Form::array: return with_extra(array_item(read_members(bytes)));
    default: {
      TermView term{.kind = TermKind::literal};
      for (auto* part : {&term.text, &term.language, &term.datatype}) *part = take_sized(bytes);
      return term_item(term);
    }
  }
}

std::vector<Sequence> ValueCodec::read_members(std::string_view& bytes) {
  std::vector<Sequence> members(take_varint(bytes));
  for (Sequence& member : members) member = read(bytes);
  return members;
}

Item ValueCodec::read_map(std::string_view& bytes) {
  MapBuilder map;
  for (std::uint64_t count = take_varint(bytes); count > 0; --count) {
    Item key = read(bytes).take_first();
    map.put(std::move(key), read(bytes));
  }
  return std::move(map).finish();
}

Item ValueCodec::read_node(std::string_view& bytes) {
  // Sweeping is put off for longer as more trees stay in use, which keeps its cost linear.
  constexpr std::size_t least_between_sweeps = std::size_t{256} << 10U;
  constexpr std::size_t bytes_for_each_tree = 32;
  if (restored_bytes_ > least_between_sweeps + trees_.size() * bytes_for_each_tree) {
    forget_unused_trees();
  }
  const std::uint64_t serial = take_varint(bytes);
  Item base_uri = read(bytes).take_first();
  Item document_uri = read(bytes).take_first();
  const std::string_view saved = take_sized(bytes);
  auto found = trees_.find(serial);
  if (found == trees_.end()) {
    Ref tree = TreeBuilder::restore(saved, std::move(base_uri), std::move(document_uri));
    found = trees_.emplace(serial, std::move(tree)).first;
    restored_bytes_ += saved.size();
  }
  return Node(*found->second, 0).item();
}

}  // namespace xsparql::execution
