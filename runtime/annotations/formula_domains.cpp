#include "runtime/annotations/formula_domains.hpp"

#include <algorithm>

#include "runtime/annotations/form.hpp"
#include "runtime/annotations/formula.hpp"
#include "runtime/annotations/temporal.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/uri.hpp"

namespace xsparql::annotations {
namespace {

class FormulaDomain : public DomainOf<Formula> {
 public:
  explicit FormulaDomain(std::string name) : DomainOf(std::move(name), {}, Formula::truth()) {}

  Item oplus(const Item& a, const Item& b) const final {
    if (is_below(b, a)) return a;
    return is_below(a, b) ? b : make(content(a) | content(b));
  }
  Item otimes(const Item& a, const Item& b) const final {
    if (is_below(a, b)) return a;
    return is_below(b, a) ? b : make(content(a) & content(b));
  }
  bool is_below(const Item& a, const Item& b) const final { return content(a).implies(content(b)); }
  std::weak_ordering order(const Item& a, const Item& b) const final {
    return content(a).order(content(b));
  }
  std::size_t hash(const Item& value) const final { return content(value).hash(); }
};

class ProvenanceDomain final : public FormulaDomain {
 public:
  ProvenanceDomain() : FormulaDomain("provenance") {}

  Item read(const Form& form, const Notation& notation) const override {
    return make(Formula({Formula::Clause{Item::string(escape_iri(source(form, notation)))}}));
  }

  void print(const Item& value, std::string& text) const override {
    const auto& clauses = content(value).clauses();
    if (clauses.empty() || clauses.front().empty()) {
      text += clauses.empty() ? "false" : "true";
      return;
    }
    const bool is_one_source = clauses.size() == 1 && clauses.front().size() == 1;
    if (!is_one_source) text += '{';
    for (const Formula::Clause& clause : clauses) {
      if (&clause != clauses.data()) text += " | ";
      const bool is_bracketed = clauses.size() > 1 && clause.size() > 1;
      if (is_bracketed) text += '(';
      for (const Item& name : clause) {
        text.append(&name == clause.data() ? "<" : " & <").append(name.text()) += '>';
      }
      if (is_bracketed) text += ')';
    }
    if (!is_one_source) text += '}';
  }

 private:
  static std::string source(const Form& form, const Notation& notation) {
    if (form.kind == Form::Kind::word && form.text.find(':') != std::string::npos) {
      return expand_prefixed_name(form.text, notation);
    }
    if (form.kind == Form::Kind::iri || has_scheme(form.text)) return form.text;
    throw Error("", "expected the IRI of a source, but found {}", form.describe())
        .hint("write provenance as <http://a.example>, ex:a or {(ex:a & ex:b) | ex:c}");
  }
};

class AccessDomain final : public FormulaDomain {
 public:
  AccessDomain() : FormulaDomain("access") {}

  // `[]` lets nobody in, and `[[]]` everybody.
  Item read(const Form& form, const Notation& /*notation*/) const override {
    if (form.kind != Form::Kind::list) throw expected("a list of credentials", form);
    if (form.parts.empty()) return bottom();
    if (form.parts.front().has_text()) return make(Formula({read_clause(form)}));
    std::vector<Formula::Clause> clauses;
    for (const Form& part : form.parts) clauses.push_back(read_clause(part));
    return make(Formula(std::move(clauses)));
  }

  void print(const Item& value, std::string& text) const override {
    const auto& clauses = content(value).clauses();
    const bool is_nested = clauses.size() != 1 || !has_access_shape(clauses.front());
    if (is_nested) text += '[';
    for (const Formula::Clause& clause : clauses) {
      text += &clause == clauses.data() ? "[" : ", [";
      for (const Item& name : clause) {
        if (&name != clause.data()) text += ", ";
        print_credential(name.text(), text);
      }
      text += ']';
    }
    if (is_nested) text += ']';
  }

 private:
  static Error expected(std::string_view what, const Form& found) {
    return Error("", "expected {}, but found {}", what, found.describe())
        .hint("write access as [ann], or as [[ann, audit], [root]] if any one inner list suffices");
  }

  static Formula::Clause read_clause(const Form& list) {
    if (list.kind != Form::Kind::list) throw expected("a list of credentials", list);
    Formula::Clause clause;
    for (const Form& part : list.parts) {
      if (part.text.empty()) throw expected("a credential", part);
      clause.push_back(Item::string(part.text));
    }
    return clause;
  }

  // Whether it cannot be taken for an interval or for ⊥ when it stands alone.
  static bool has_access_shape(const Formula::Clause& clause) {
    return !clause.empty() && std::all_of(clause.begin(), clause.end(), [](const Item& name) {
      return is_word(name.text()) && !looks_like_time(name.text());
    });
  }

  static void print_credential(std::string_view name, std::string& text) {
    if (is_word(name)) {
      text += name;
    } else {
      append_quoted(text, name);
    }
  }
};

}  // namespace

const Domain& provenance_domain() {
  static const ProvenanceDomain domain;
  return domain;
}

const Domain& access_domain() {
  static const AccessDomain domain;
  return domain;
}

std::vector<std::string_view> names_in(const Item& formula) {
  std::vector<std::string_view> names;
  for (const Formula::Clause& clause : FormulaDomain::content(formula).clauses()) {
    for (const Item& name : clause) names.push_back(name.text());
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

bool grants(const Item& formula, std::span<const std::string> names) {
  const auto is_held = [&](const Item& name) {
    return std::find(names.begin(), names.end(), name.text()) != names.end();
  };
  const auto& clauses = FormulaDomain::content(formula).clauses();
  return std::any_of(clauses.begin(), clauses.end(), [&](const Formula::Clause& clause) {
    return std::all_of(clause.begin(), clause.end(), is_held);
  });
}

}  // namespace xsparql::annotations
