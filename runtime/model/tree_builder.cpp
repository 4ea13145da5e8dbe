#include "runtime/model/tree_builder.hpp"

#include <atomic>
#include <limits>

#include "runtime/model/error.hpp"
#include "runtime/model/supervisor.hpp"

namespace xsparql {
namespace {

// Room that is never touched costs nothing, and huge pages save most of the faults in the rest.
template <class T>
void reserve_huge_pages(FlatArray<T>& array, std::size_t bytes) {
  prefer_huge_pages(array.extend(bytes / sizeof(T)), bytes);
  array.truncate(0);
}

struct SavedTreeHeader {
  std::uint64_t serial;
  std::size_t records;
  std::size_t text;
  std::size_t values;
};

template <class T>
void save_plain(const T* data, std::size_t count, std::string& bytes) {
  bytes.append(reinterpret_cast<const char*>(data), count * sizeof(T));
}

template <class T>
void restore_plain(T* data, std::size_t count, std::string_view& bytes) {
  bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(data), count * sizeof(T)));
}

}  // namespace

void TreeBuilder::expect(std::uint64_t source_size) {
  constexpr std::uint64_t smallest = std::uint64_t{4} << 20U;
  constexpr std::uint64_t largest = std::uint64_t{512} << 20U;
  if (source_size < smallest) return;
  const std::size_t bytes = std::min(source_size, largest);
  // The limit cannot tell room that is reserved from room that is used.
  const Supervisor* supervisor = Supervisor::current();
  if (supervisor != nullptr &&
      supervisor->measured_memory() + 8 * bytes > supervisor->memory_limit())
    return;
  reserve_huge_pages(tree().records_, 2 * bytes);
  reserve_huge_pages(tree().text_, bytes);
  reserve_huge_pages(tree().values_, bytes);
}

Tree& TreeBuilder::tree() {
  if (!tree_) tree_ = make<Tree>();
  return *tree_;
}

void TreeBuilder::add(NodeKind kind, Name name, std::uint64_t offset) {
  if (tree_->size() == Tree::no_parent - 1) {
    throw FatalError(Error("XPDY0130", "an XML tree has more than {} nodes", tree_->size()));
  }
  tree_->records_.push_back(Tree::Record{.name = name.expanded_id(),
                                         .prefix = name.prefix_id() & 0xFFFFFFU,
                                         .kind = kind,
                                         .role = AttributeRole::plain,
                                         .parent = open_,
                                         .size = 1,
                                         .offset = offset});
}

void TreeBuilder::add_value(NodeKind kind, Name name, std::string_view value) {
  if (value.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw FatalError(Error("XPDY0130", "a node's value is longer than the limit of 4 GiB"));
  }
  FlatArray<char>& values = tree().values_;
  add(kind, name, values.size());
  const auto length = static_cast<std::uint32_t>(value.size());
  std::memcpy(values.extend(sizeof length), &length, sizeof length);
  values.append(value);
}

void TreeBuilder::open(NodeKind kind, Name name) {
  add(kind, name, tree().text_.size());
  open_ = tree_->size() - 1;
}

void TreeBuilder::close() {
  Tree::Record& record = tree_->records_[open_];
  record.size = tree_->size() - open_;
  open_ = record.parent;
}

void TreeBuilder::namespace_binding(std::string_view prefix, std::string_view uri) {
  add_value(NodeKind::namespace_binding, prefix.empty() ? Name() : Name({}, prefix), uri);
}

void TreeBuilder::attribute(Name name, std::string_view value) {
  add_value(NodeKind::attribute, name, value);
}

void TreeBuilder::text(std::string_view text) {
  if (open_ == Tree::no_parent) {
    add(NodeKind::text, {}, tree().text_.size());
  } else if (const Tree::Record& last = tree_->records_.back();
             !text.empty() && (last.kind != NodeKind::text || last.parent != open_)) {
    add(NodeKind::text, {}, tree_->text_.size());
  }
  tree_->text_.append(text);
}

void TreeBuilder::comment(std::string_view text) { add_value(NodeKind::comment, {}, text); }

void TreeBuilder::processing_instruction(Name target, std::string_view text) {
  add_value(NodeKind::processing_instruction, target, text);
}

void TreeBuilder::drop_element() {
  FlatArray<Tree::Record>& records = tree_->records_;
  const auto* first_value =
      std::find_if(&records[open_], records.end(),
                   [](const Tree::Record& record) { return record.kind > NodeKind::text; });
  if (first_value != records.end()) tree_->values_.truncate(first_value->offset);
  tree_->text_.truncate(records[open_].offset);
  records.truncate(std::exchange(open_, records[open_].parent));
}

Item TreeBuilder::split(const Item& base_uri, const Item& document_uri) {
  std::vector<std::uint32_t> ancestors;
  for (; open_ != Tree::no_parent; close()) ancestors.push_back(open_);
  Item root = finish(base_uri, document_uri);
  const Tree& old = Node(root).tree();
  std::reverse(ancestors.begin(), ancestors.end());
  for (const std::uint32_t each : ancestors) {
    open(old[each].kind, Node(old, each).name());
    for (std::uint32_t at = each + 1; at < old.size() && is_attached(old[at].kind); ++at)
      add_value(old[at].kind, Node(old, at).name(), old.string_value(at));
  }
  copied_bytes_ = bytes();
  return root;
}

std::size_t TreeBuilder::bytes() const {
  return (tree_->size() * sizeof(Tree::Record)) + tree_->text_.size() + tree_->values_.size();
}

Item TreeBuilder::finish(Item base_uri, Item document_uri) {
  static std::atomic<std::uint64_t> trees{0};
  const Ref<Tree> tree = std::move(tree_);
  tree->serial_ = trees.fetch_add(1, std::memory_order_relaxed);
  tree->base_uri_ = std::move(base_uri);
  tree->document_uri_ = std::move(document_uri);
  return Node(*tree, 0).item();
}

void TreeBuilder::save(const Tree& tree, std::string& bytes) {
  const SavedTreeHeader header{tree.serial_, tree.records_.size(), tree.text_.size(),
                               tree.values_.size()};
  save_plain(&header, 1, bytes);
  save_plain(tree.records_.data(), header.records, bytes);
  save_plain(tree.text_.data(), header.text, bytes);
  save_plain(tree.values_.data(), header.values, bytes);
}

Ref<const Tree> TreeBuilder::restore(std::string_view bytes, Item base_uri, Item document_uri) {
  SavedTreeHeader header{};
  restore_plain(&header, 1, bytes);
  const Ref<Tree> tree = make<Tree>();
  restore_plain(tree->records_.extend(header.records), header.records, bytes);
  restore_plain(tree->text_.extend(header.text), header.text, bytes);
  restore_plain(tree->values_.extend(header.values), header.values, bytes);
  tree->serial_ = header.serial;
  tree->base_uri_ = std::move(base_uri);
  tree->document_uri_ = std::move(document_uri);
  return tree;
}

}  // namespace xsparql
