#include "adapters/xml/writing/encoder.hpp"

#include <unicode/ucnv.h>
#include <unicode/uset.h>

#include <array>

#include "runtime/model/characters.hpp"
#include "runtime/model/error.hpp"

namespace xsparql::xml {

class Encoder::Converter {
 public:
  explicit Converter(const std::string& name) {
    UErrorCode status = U_ZERO_ERROR;
    // ICU reads other characters as options, or as the path of a table.
    if (is_ncname(name)) target_.adoptInstead(ucnv_open(name.c_str(), &status));
    if (!target_.isValid()) throw Error("SESU0007", "the encoding {} is unknown", excerpt(name));
    // These two would write a mark of their own, in the machine's byte order.
    const UConverterType type = ucnv_getType(target_.getAlias());
    needs_mark_ = type == UCNV_UTF16 || type == UCNV_UTF32;
    if (needs_mark_) {
      target_.adoptInstead(ucnv_open(type == UCNV_UTF16 ? "UTF-16BE" : "UTF-32BE", &status));
    }
    source_.adoptInstead(ucnv_open("UTF-8", &status));
    ucnv_setFromUCallBack(target_.getAlias(), UCNV_FROM_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                          &status);
    ucnv_getUnicodeSet(target_.getAlias(), repertoire_.getAlias(), UCNV_ROUNDTRIP_SET, &status);
    check(status);
  }

  bool needs_mark() const { return needs_mark_; }
  bool has(char32_t c) const {
    return uset_contains(repertoire_.getAlias(), static_cast<UChar32>(c)) != 0;
  }
  bool is_unicode() const {
    return uset_containsRange(repertoire_.getAlias(), 0, 0xD7FF) != 0 &&
           uset_containsRange(repertoire_.getAlias(), 0xE000, 0x10FFFF) != 0;
  }

  // Empty text is the end.
  void convert(std::string_view text, Output& output) {
    const char* from = text.empty() ? "" : text.data();
    const char* const end = from + text.size();
    UErrorCode status = U_BUFFER_OVERFLOW_ERROR;
    while (status == U_BUFFER_OVERFLOW_ERROR) {
      status = U_ZERO_ERROR;
      char* to = bytes_.data();
      ucnv_convertEx(target_.getAlias(), source_.getAlias(), &to, to + bytes_.size(), &from, end,
                     pivot_.data(), &pivot_read_, &pivot_write_, pivot_.data() + pivot_.size(),
                     /*reset=*/0, /*flush=*/static_cast<UBool>(text.empty()), &status);
      output.write({bytes_.data(), to});
    }
    check(status);
  }

 private:
  static void check(UErrorCode status) {
    if (U_FAILURE(status) == 0) return;
    throw Error("SERE0008", "the output cannot be written in its encoding: {}",
                u_errorName(status));
  }

  icu::LocalUConverterPointer source_;
  icu::LocalUConverterPointer target_;
  icu::LocalUSetPointer repertoire_{uset_openEmpty()};
  bool needs_mark_ = false;
  std::array<char, 8192> bytes_{};
  std::array<char16_t, 2048> pivot_{};
  char16_t* pivot_read_ = pivot_.data();
  char16_t* pivot_write_ = pivot_.data();
};

Encoder::Encoder(const Serialization& parameters, Output& output)
    : output_(output), name_(parameters.encoding) {
  bool has_mark = parameters.byte_order_mark;
  if (!equal_ignoring_ascii_case(name_, "UTF-8")) {
    converter_ = std::make_unique<Converter>(name_);
    is_unicode_ = converter_->is_unicode();
    converts_ = !parameters.as_string;
    if (converter_->needs_mark() && !parameters.is_set("byte-order-mark")) has_mark = true;
  }
  if (has_mark && is_unicode_ && !parameters.as_string) write("\uFEFF");
}

Encoder::~Encoder() = default;

bool Encoder::is_in_repertoire(char32_t c) const { return converter_->has(c); }

void Encoder::write(std::string_view text) {
  // ICU counts in 32 bits, and the output would copy a long text whole.
  constexpr std::size_t step = std::size_t{1} << 20U;
  for (std::size_t at = 0; at < text.size(); at += step) {
    if (converts_) {
      converter_->convert(text.substr(at, step), output_);
    } else {
      output_.write(text.substr(at, step));
    }
  }
}

void Encoder::finish() {
  if (converts_) converter_->convert({}, output_);
}

}  // namespace xsparql::xml
