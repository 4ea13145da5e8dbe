#include "adapters/xml/writing/markup_writer.hpp"

#include <algorithm>

#include "adapters/xml/writing/prolog_writer.hpp"
#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/vocabulary.hpp"

namespace xsparql::xml {

MarkupWriter::MarkupWriter(Serialization parameters, Output& output)
    : parameters_(std::move(parameters)), page_(parameters_, output), escaper_(parameters_, page_) {
  static const Name xml_space(vocabulary::xml, "space");
  xml_space_ = xml_space;
  if (parameters_.method != Method::xml) html_.emplace(parameters_);
  if (parameters_.indent) indenter_.emplace(page_);
  const std::string declaration = xml_declaration(parameters_);
  page_.put(declaration);
  if (indenter_ && !declaration.empty()) indenter_->end_prolog_line();
}

const MarkupWriter::Tag& MarkupWriter::tag_of(Name name, bool is_element) {
  const std::uint64_t key =
      std::uint64_t{name.expanded_id()} << 32U | name.prefix_id() << 1U | (is_element ? 1U : 0U);
  if (const auto found = tags_.find(key); found != tags_.end()) return found->second;
  return tags_.emplace(key, make_tag(name, is_element)).first->second;
}

MarkupWriter::Tag MarkupWriter::make_tag(Name name, bool is_element) {
  if (is_element && html_ && html_->loses_prefix(name.uri())) {
    name = Name::from_ids(name.expanded_id(), 0);
  }
  const std::string spelling = escaper_.normalized(name.lexical());
  escaper_.check_markup(spelling);
  Tag tag{.name = name, .prefix = &prefix_of(name.prefix()), .uri = name.uri()};
  if (!is_element) {
    tag.assignment = ' ' + spelling + "=\"";
    return tag;
  }
  tag.start = '<' + spelling;
  tag.end = "</" + spelling + '>';
  tag.empty_end = "/>";
  const std::vector<Name>& cdata = parameters_.cdata_section_elements;
  if (std::find(cdata.begin(), cdata.end(), name) != cdata.end()) tag.content = Escaping::cdata;
  for (const Name listed : parameters_.suppress_indentation) {
    tag.layout.is_verbatim |= html_ ? html_->is_same(listed, name) : listed == name;
  }
  if (html_) apply_html_rules(tag);
  return tag;
}

void MarkupWriter::apply_html_rules(Tag& tag) const {
  const bool is_xhtml = parameters_.method == Method::xhtml;
  tag.layout.is_inline = !html_->is_block(tag.name);
  tag.layout.is_verbatim |= html_->is_preformatted(tag.name);
  tag.layout.is_head = html_->is(tag.name, "head");
  if (html_->is_void(tag.name)) {
    tag.empty_end = is_xhtml ? " />" : ">";
  } else if (is_xhtml || html_->is_html(tag.name)) {
    tag.empty_end = '>' + tag.end;
  }
  if (!is_xhtml && html_->is_html(tag.name)) {
    tag.content = html_->is_raw_text(tag.name) ? Escaping::markup : Escaping::text;
  }
}

MarkupWriter::Prefix& MarkupWriter::prefix_of(std::string_view text) {
  const auto [entry, is_new] = prefixes_.try_emplace(absl::string_view(text.data(), text.size()));
  if (is_new) {
    entry->second.declaration = text.empty() ? " xmlns=\"" : fmt::format(" xmlns:{}=\"", text);
    if (text == "xml") entry->second.uri = vocabulary::xml;
  }
  return entry->second;
}

void MarkupWriter::bind(Prefix& prefix, std::string_view uri) {
  if (prefix.uri == uri) return;
  shadowed_.emplace_back(&prefix, std::exchange(prefix.uri, uri));
  escaper_.escape(prefix.declaration, Escaping::markup);
  escaper_.escape(uri, Escaping::attribute);
  page_.put('"');
}

void MarkupWriter::start_child() {
  if (std::exchange(is_in_start_tag_, false)) page_.put('>');
  if (held_text_.empty()) return;
  write_text(held_text_, open_.empty() ? Escaping::text : open_.back().content);
  held_text_.clear();
}

void MarkupWriter::start_element(Name name) {
  const Tag& tag = tag_of(name, true);
  start_child();
  if (open_.empty()) start_root(tag);
  if (indenter_) indenter_->start_element(tag.layout);
  // All that lies in a script is script.
  const bool is_raw = !open_.empty() && open_.back().content == Escaping::markup;
  open_.push_back({&tag, is_raw ? Escaping::markup : tag.content, shadowed_.size()});
  page_.put(tag.start);
  bind(*tag.prefix, tag.uri);
  is_in_start_tag_ = true;
}

void MarkupWriter::start_root(const Tag& tag) {
  if (std::exchange(has_root_, true)) {
    require_one_root("several elements");
    return;
  }
  const std::string doctype = document_type(parameters_, tag.name, tag.start.substr(1));
  if (doctype.empty()) return;
  if (indenter_) indenter_->comment_or_instruction();
  escaper_.escape(doctype, Escaping::markup);
}

void MarkupWriter::require_one_root(std::string_view found) const {
  if (parameters_.method == Method::html) return;
  if (!parameters_.standalone && parameters_.doctype_system.empty()) return;
  throw Error("SEPM0004", "with {}, the result must be one element, but it has {} at the top",
              parameters_.standalone ? "standalone" : "doctype-system", found);
}

void MarkupWriter::end_element() {
  const Element& element = open_.back();
  const bool is_empty = is_in_start_tag_ && held_text_.empty();
  if (!is_empty) start_child();
  if (indenter_) indenter_->end_element();
  page_.put(is_empty ? element.tag->empty_end : element.tag->end);
  is_in_start_tag_ = false;
  for (; shadowed_.size() > element.shadowed_count; shadowed_.pop_back()) {
    shadowed_.back().first->uri = std::move(shadowed_.back().second);
  }
  open_.pop_back();
  page_.pass_on();
}

void MarkupWriter::namespace_binding(std::string_view prefix, std::string_view uri) {
  if (!prefix.empty()) {
    if (uri.empty() && !parameters_.undeclare_prefixes) return;
    if (html_ && html_->loses_prefix(uri)) return;
  }
  // The element's own name has bound its prefix.
  if (Prefix& bound = prefix_of(prefix); &bound != open_.back().tag->prefix) bind(bound, uri);
}

void MarkupWriter::attribute(Name name, std::string_view value) {
  const Tag& tag = tag_of(name, false);
  if (name.prefix_id() != 0) bind(*tag.prefix, tag.uri);
  if (indenter_ && name == xml_space_) indenter_->preserve_space(trim_space(value) == "preserve");
  if (html_) {
    write_html_attribute(tag, value);
    return;
  }
  page_.put(tag.assignment);
  escaper_.write(value, Escaping::attribute);
  page_.put('"');
}

void MarkupWriter::write_html_attribute(const Tag& tag, std::string_view value) {
  const Name element = open_.back().tag->name;
  const auto [entry, is_new] = html_attributes_.try_emplace(std::pair(open_.back().tag, &tag));
  HtmlAttribute& rule = entry->second;
  if (is_new) {
    const bool is_html = parameters_.method == Method::html && html_->is_html(element);
    rule = {.holds_uri = parameters_.escape_uri_attributes && html_->holds_uri(element, tag.name),
            .is_boolean = html_->is_boolean(element, tag.name),
            .escaping = is_html ? Escaping::html_attribute : Escaping::attribute};
  }
  if (rule.is_boolean && equal_ignoring_ascii_case(value, tag.name.local())) {
    page_.put(std::string_view(tag.assignment).substr(0, tag.assignment.find('=')));
    return;
  }
  page_.put(tag.assignment);
  if (open_.size() > 1 && open_[open_.size() - 2].content == Escaping::markup) {
    write_text(value, Escaping::markup);
  } else if (rule.holds_uri) {
    escaper_.escape(escape_html_uri(value), rule.escaping);
  } else {
    escaper_.write(value, rule.escaping);
  }
  page_.put('"');
}

void MarkupWriter::text(std::string_view text) {
  if (text.empty()) return;
  if (open_.empty()) require_one_root("text");
  if (!escaper_.takes_pieces() || (!open_.empty() && open_.back().content != Escaping::text)) {
    held_text_ += text;
    return;
  }
  start_child();
  write_text(text, Escaping::text);
}

void MarkupWriter::write_text(std::string_view text, Escaping escaping) {
  if (escaping == Escaping::markup) {
    const auto raw = std::find_if(open_.begin(), open_.end(), [](const Element& open) {
      return open.content == Escaping::markup;
    });
    const std::string end = "</" + ascii_lower(raw->tag->name.local());
    if (ascii_lower(text).find(end) != std::string::npos) {
      throw Error("SERE0006", "HTML cannot hold \"{}\" inside that element", end)
          .hint(R"(write "<\/" for "</")");
    }
  }
  if (!indenter_ || indenter_->text(text)) escaper_.write(text, escaping);
  page_.pass_on();
}

void MarkupWriter::comment(std::string_view text) {
  if (parameters_.method == Method::html && (text.starts_with('>') || text.starts_with("->"))) {
    throw Error("SERE0006", "in HTML, a comment cannot start with \">\" or \"->\"");
  }
  start_child();
  if (indenter_) indenter_->comment_or_instruction();
  page_.put("<!--");
  escaper_.escape(escaper_.normalized(text), Escaping::markup);
  page_.put("-->");
  page_.pass_on();
}

void MarkupWriter::processing_instruction(Name target, std::string_view text) {
  const bool is_html = parameters_.method == Method::html;
  if (is_html && text.find('>') != std::string_view::npos) {
    throw Error("SERE0015", "in HTML, a processing instruction cannot hold \">\"");
  }
  start_child();
  if (indenter_) indenter_->comment_or_instruction();
  const std::string content = fmt::format("{}{}{}", target.local(), text.empty() ? "" : " ", text);
  page_.put("<?");
  escaper_.escape(escaper_.normalized(content), Escaping::markup);
  page_.put(is_html ? ">" : "?>");
  page_.pass_on();
}

void MarkupWriter::finish() {
  start_child();
  page_.finish();
}

}  // namespace xsparql::xml
