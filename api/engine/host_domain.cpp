#include "api/engine/host_domain.hpp"

#include <stdexcept>

#include "runtime/annotations/form.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::engine {
namespace {

class HostDomain final : public annotations::DomainOf<std::string> {
 public:
  explicit HostDomain(std::unique_ptr<const AnnotationDomain> host)
      : DomainOf(host->name(), host->bottom(), host->top()), host_(std::move(host)) {}

  Item oplus(const Item& a, const Item& b) const override {
    return make(host_->oplus(content(a), content(b)));
  }
  Item otimes(const Item& a, const Item& b) const override {
    return make(host_->otimes(content(a), content(b)));
  }
  std::weak_ordering order(const Item& a, const Item& b) const override {
    if (content(a) == content(b)) return std::weak_ordering::equivalent;
    return host_->sorts_before(content(a), content(b)) ? std::weak_ordering::less
                                                       : std::weak_ordering::greater;
  }

  Item read(const annotations::Form& form, const annotations::Notation&) const override {
    std::string hint = "write a word, a number or a quoted string";
    try {
      if (form.has_text()) return make(host_->read(form.text));
    } catch (const std::invalid_argument& refusal) {
      hint = refusal.what();
    }
    throw Error("", "{} is no value of the domain {}", form.describe(), name()).hint(hint);
  }
  void print(const Item& value, std::string& text) const override {
    if (annotations::is_word(content(value))) {
      text += content(value);
    } else {
      annotations::append_quoted(text, content(value));
    }
  }

 private:
  std::unique_ptr<const AnnotationDomain> host_;
};

}  // namespace

std::unique_ptr<annotations::Domain> adapt_domain(std::unique_ptr<const AnnotationDomain> domain) {
  return std::make_unique<HostDomain>(std::move(domain));
}

}  // namespace xsparql::engine
