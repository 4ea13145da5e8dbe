#include "adapters/rdf/reading/rdf_xml_grammar.hpp"

#include <algorithm>

#include "adapters/rdf/rdf_xml_names.hpp"
#include "adapters/rdf/spelling.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/uri.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::rdf {
namespace {

std::string in_rdf(std::string_view local) { return std::string(vocabulary::rdf).append(local); }

// Empty if it is of another namespace.
std::string_view rdf_local(Name name) { return name.uri() == vocabulary::rdf ? name.local() : ""; }

bool is_kept_for_xml(Name name) {
  const std::string_view start = name.prefix().empty() ? name.local() : name.prefix();
  return equal_ignoring_ascii_case(start.substr(0, 3), "xml");
}

// Early RDF/XML wrote these with no prefix.
bool may_be_unqualified(std::string_view local) {
  return local == "ID" || local == "about" || local == "resource" || local == "parseType" ||
         local == "type";
}

void check_xml_name(std::string_view attribute, std::string_view value) {
  if (is_ncname(value)) return;
  throw Error("", "the rdf:{} {} is not an XML name", attribute, excerpt(value))
      .hint("start it with a letter, and use only letters, digits, \"_\", \"-\" and \".\"");
}

Error misplaced_name(std::string_view local, std::string_view role) {
  if (is_withdrawn_name(local)) return Error("", "rdf:{} is no longer part of RDF/XML", local);
  return Error("", "rdf:{} cannot be {}", local, role);
}

TermView plain_or_tagged(std::string_view text, const Item& language) {
  return language.is_absent() ? TermView::literal(text) : TermView::tagged(text, language.text());
}

}  // namespace

RdfXmlGrammar::RdfXmlGrammar(const Reading& reading)
    : sink_(reading.sink), label_prefix_(reading.context.fresh_label_prefix()) {
  frames_.push_back({.base = std::make_shared<BaseIri>(reading.base)});
}

void RdfXmlGrammar::open(Name name, std::span<const XmlAttribute> attributes) {
  const Frame& parent = frames_.back();
  Frame frame{.base = parent.base, .language = parent.language};
  if (name.uri().empty()) {
    throw Error("", "the element <{}> has no namespace", name.local())
        .hint("in RDF/XML each name needs one; other XML is read with doc()");
  }
  const Attributes sorted = sort_out(attributes, frame);
  if (parent.content == Content::root && rdf_local(name) == "RDF") {
    if (sorted.syntax_count > 0 || !sorted.properties.empty()) {
      throw Error("", "rdf:RDF can have no attributes but xml:base and xml:lang");
    }
    frame.content = Content::nodes;
  } else if (parent.content == Content::properties) {
    open_property(name, sorted, frame);
  } else {
    open_node(name, sorted, frame);
  }
  frames_.push_back(std::move(frame));
}

void RdfXmlGrammar::text(std::string_view text) {
  const Content content = frames_.back().content;
  if (content == Content::value || content == Content::text || content == Content::markup) {
    text_ += text;
  } else if (!trim_space(text).empty()) {
    throw Error("", "unexpected text {}", excerpt(trim_space(text)))
        .hint("text can stand only in a property element that has no other object");
  }
}

void RdfXmlGrammar::close() {
  Frame& frame = frames_.back();
  switch (frame.content) {
    case Content::value: complete(frame, plain_or_tagged(text_, frame.language)); break;
    case Content::text: complete(frame, TermView::literal(text_, frame.datatype.text())); break;
    case Content::markup:
      complete(frame, TermView::literal(text_, vocabulary::rdf_xml_literal));
      break;
    case Content::members: complete(frame, TermView::iri(vocabulary::rdf_nil)); break;
    default: break;
  }
  text_.clear();
  frames_.pop_back();
}

RdfXmlGrammar::Attributes RdfXmlGrammar::sort_out(std::span<const XmlAttribute> attributes,
                                                  Frame& frame) {
  Attributes sorted;
  for (const auto& [name, value] : attributes) {
    if (name.uri() == vocabulary::xml && name.local() == "base") {
      frame.base = std::make_shared<BaseIri>(frame.base->resolve(value, scratch_));
    } else if (name.uri() == vocabulary::xml && name.local() == "lang") {
      frame.language = value.empty() ? Item() : Item::string(value);
    } else if (is_kept_for_xml(name)) {
      continue;
    } else if (name.uri().empty() && !may_be_unqualified(name.local())) {
      throw Error("", "the attribute {} has no namespace", name.local())
          .hint("give it a prefix; a default namespace does not apply to attributes");
    } else if (name.uri().empty() || name.uri() == vocabulary::rdf) {
      take_rdf_attribute(name.local(), value, sorted);
    } else {
      sorted.properties.emplace_back(iri_of(name), &value);
    }
  }
  return sorted;
}

void RdfXmlGrammar::take_rdf_attribute(std::string_view local, const std::string& value,
                                       Attributes& into) {
  const std::string** slot = local == "about"       ? &into.about
                             : local == "resource"  ? &into.resource
                             : local == "datatype"  ? &into.datatype
                             : local == "nodeID"    ? &into.node_id
                             : local == "ID"        ? &into.id
                             : local == "parseType" ? &into.parse_type
                                                    : nullptr;
  if (slot != nullptr) {
    if (std::exchange(*slot, &value) != nullptr) throw Error("", "rdf:{} is given twice", local);
    ++into.syntax_count;
  } else if (is_syntax_name(local) || local == "Description" || local == "li") {
    throw misplaced_name(local, "an attribute");
  } else {
    into.properties.emplace_back(iri_of(Name(vocabulary::rdf, local)), &value);
  }
}

void RdfXmlGrammar::open_node(Name name, const Attributes& attributes, Frame& frame) {
  const std::string_view local = rdf_local(name);
  if (is_syntax_name(local) || local == "li") throw misplaced_name(local, "a node element");
  if (attributes.resource != nullptr || attributes.datatype != nullptr ||
      attributes.parse_type != nullptr) {
    throw Error("", "<{}> stands for a node here, but has an attribute of a property",
                name.lexical())
        .hint("a node is named by rdf:about; nodes and properties alternate, level by level");
  }
  if (attributes.syntax_count > 1) {
    throw Error("", "a node can have only one of rdf:about, rdf:ID and rdf:nodeID");
  }
  frame.content = Content::properties;
  frame.subject = attributes.about != nullptr     ? resolved(*attributes.about, frame)
                  : attributes.id != nullptr      ? identified(*attributes.id, frame)
                  : attributes.node_id != nullptr ? labelled(*attributes.node_id)
                                                  : fresh_blank();
  attach_node(frame.subject);
  if (local != "Description") emit(frame.subject, vocabulary::rdf_type, view_of(iri_of(name)));
  add_property_attributes(frame.subject, attributes, frame);
}

void RdfXmlGrammar::attach_node(const Item& node) {
  Frame& parent = frames_.back();
  if (parent.content == Content::root || parent.content == Content::nodes) return;
  if (parent.content == Content::members) {
    Item cell = fresh_blank();
    complete(parent, view_of(cell));
    emit(cell, vocabulary::rdf_first, view_of(node));
    parent.subject = std::move(cell);
    parent.predicate = iri_item(vocabulary::rdf_rest);
    return;
  }
  if (parent.content != Content::value || !trim_space(text_).empty()) {
    throw Error("", "the property <{}> has an object already", parent.predicate.text())
        .hint(R"(repeat the property, or give it rdf:parseType="Resource" or "Literal")");
  }
  text_.clear();
  complete(parent, view_of(node));
  parent.content = Content::nothing;
}

void RdfXmlGrammar::open_property(Name name, const Attributes& attributes, Frame& frame) {
  const std::string_view local = rdf_local(name);
  if (is_syntax_name(local) || local == "Description") {
    throw misplaced_name(local, "a property element");
  }
  if (attributes.about != nullptr) {
    throw Error("", "<{}> stands for a property here, and cannot have rdf:about", name.lexical())
        .hint("its object is named by rdf:resource; nodes and properties alternate");
  }
  Frame& node = frames_.back();
  frame.subject = node.subject;
  frame.predicate =
      local == "li" ? iri_item(in_rdf(fmt::format("_{}", ++node.list_items))) : iri_of(name);
  if (attributes.id != nullptr) frame.reification = identified(*attributes.id, frame);

  const bool gives_literal_or_markup =
      attributes.datatype != nullptr || attributes.parse_type != nullptr;
  if (attributes.syntax_count > (attributes.id != nullptr ? 2 : 1) ||
      (gives_literal_or_markup && !attributes.properties.empty())) {
    throw Error("", "the attributes of <{}> give its object in two ways", name.lexical())
        .hint(
            "keep one of rdf:resource, rdf:nodeID, rdf:datatype and rdf:parseType; only the "
            "first two go with property attributes");
  }
  if (attributes.parse_type != nullptr) {
    open_parsed_property(attributes, frame);
  } else if (attributes.datatype != nullptr) {
    frame.content = Content::text;
    frame.datatype = resolved(*attributes.datatype, frame);
  } else if (attributes.resource != nullptr || attributes.node_id != nullptr ||
             !attributes.properties.empty()) {
    open_empty_property(attributes, frame);
  } else {
    frame.content = Content::value;
  }
}

void RdfXmlGrammar::open_parsed_property(const Attributes& attributes, Frame& frame) {
  if (*attributes.parse_type != "Resource") {
    frame.content = *attributes.parse_type == "Collection" ? Content::members : Content::markup;
    return;
  }
  Item node = fresh_blank();
  complete(frame, view_of(node));
  frame.content = Content::properties;
  frame.subject = std::move(node);
}

void RdfXmlGrammar::open_empty_property(const Attributes& attributes, Frame& frame) {
  const Item node = attributes.resource != nullptr  ? resolved(*attributes.resource, frame)
                    : attributes.node_id != nullptr ? labelled(*attributes.node_id)
                                                    : fresh_blank();
  frame.content = Content::nothing;
  complete(frame, view_of(node));
  add_property_attributes(node, attributes, frame);
}

void RdfXmlGrammar::add_property_attributes(const Item& node, const Attributes& attributes,
                                            const Frame& frame) {
  for (const auto& [property, value] : attributes.properties) {
    if (property.text() == vocabulary::rdf_type) {
      emit(node, vocabulary::rdf_type, view_of(resolved(*value, frame)));
    } else {
      emit(node, property.text(), plain_or_tagged(*value, frame.language));
    }
  }
}

const Item& RdfXmlGrammar::iri_of(Name name) {
  Item& iri = iris_[name];
  if (iri.is_absent()) iri = resolved(std::string(name.uri()).append(name.local()), frames_[0]);
  return iri;
}

Item RdfXmlGrammar::resolved(std::string_view reference, const Frame& frame) {
  const std::string_view iri = frame.base->resolve(reference, scratch_);
  if (std::all_of(iri.begin(), iri.end(), is_writable_in_iri)) return iri_item(iri);
  has_encoded_iri_ = true;
  return iri_item(percent_encode(iri, is_writable_in_iri));
}

Item RdfXmlGrammar::identified(std::string_view id, const Frame& frame) {
  check_xml_name("ID", id);
  Item iri = resolved(std::string("#").append(id), frame);
  if (identified_.insert(std::string(iri.text())).second) return iri;
  throw Error("", "the rdf:ID {} is used twice", excerpt(id))
      .hint(fmt::format("to say more about it, use rdf:about=\"#{}\"", id));
}

Item RdfXmlGrammar::labelled(std::string_view node_id) const {
  check_xml_name("nodeID", node_id);
  return blank_item(std::string(label_prefix_).append(node_id));
}

// No rdf:nodeID starts with a digit.
Item RdfXmlGrammar::fresh_blank() {
  append_number(scratch_ = label_prefix_, ++blanks_);
  return blank_item(scratch_);
}

void RdfXmlGrammar::emit(const Item& subject, std::string_view predicate,
                         const TermView& object) const {
  sink_.add({view_of(subject), TermView::iri(predicate), object});
}

void RdfXmlGrammar::complete(Frame& property, const TermView& object) const {
  emit(property.subject, property.predicate.text(), object);
  const Item statement = std::exchange(property.reification, {});
  if (statement.is_absent()) return;
  emit(statement, vocabulary::rdf_type, TermView::iri(in_rdf("Statement")));
  emit(statement, in_rdf("subject"), view_of(property.subject));
  emit(statement, in_rdf("predicate"), view_of(property.predicate));
  emit(statement, in_rdf("object"), object);
}

}  // namespace xsparql::rdf
