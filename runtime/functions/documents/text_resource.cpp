#include "runtime/functions/documents/text_resource.hpp"

#include <unordered_map>

#include "runtime/functions/documents/fetching.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

struct KeptText {
  Input::Origin origin;
  std::string bytes;
};
struct KeptTexts : std::unordered_map<std::string, KeptText> {};

bool is_xml_resource(const Input::Origin& origin) {
  if (origin.media_type.empty()) return origin.extension == "xml";
  return origin.media_type.ends_with("/xml") || origin.media_type.ends_with("+xml");
}

}  // namespace

TextResource::TextResource(const Call& call, std::string_view reference, Decoding decoding,
                           std::string_view accept)
    : context_(call.context),
      uri_(locate_argument(call, reference, "FOUT1170")),
      decoding_(std::move(decoding)) {
  guarded([&] {
    open(accept);
    if (decoding_.encoding.empty()) return;
    // An unknown name is an error even if it is not needed.
    MemoryInput nothing("", {.name = origin().name});
    read_text(nothing, decoding_);
  });
}

void TextResource::open(std::string_view accept) {
  const auto& kept = context_.state<KeptTexts>();
  if (const auto found = kept.find(uri_); found != kept.end()) {
    bytes_ = std::make_unique<MemoryInput>(found->second.bytes, found->second.origin);
  } else {
    bytes_ = context_.services().resources->open(uri_, accept);
  }
}

void TextResource::start_decoding() {
  constexpr std::size_t declaration_size = 256;
  const std::string_view start = bytes_->peek(declaration_size);
  const std::string_view declared = is_xml_resource(origin()) ? declared_xml_encoding(start) : "";
  if (!origin().charset.empty()) {
    decoding_.encoding = origin().charset;
  } else if (!declared.empty()) {
    decoding_.encoding = declared;
  }
  knows_encoding_ = !decoding_.encoding.empty() || start.starts_with("\uFEFF") ||
                    start.starts_with("\xFE\xFF") || start.starts_with("\xFF\xFE");
  text_ = decode_text(*bytes_, decoding_);
}

std::size_t TextResource::read(std::span<char> buffer) {
  context_.check_interrupt();
  std::size_t count = 0;
  guarded([&] {
    if (!text_) start_decoding();
    count = text_->read(buffer);
  });
  return count;
}

std::string TextResource::read_all() {
  std::string text;
  guarded([&] {
    auto& kept = context_.state<KeptTexts>();
    if (origin().path.empty() && !kept.contains(uri_)) {
      kept.emplace(uri_, KeptText{origin(), bytes_->read_all()});
      open({});
    }
    start_decoding();
    text = text_->read_all();
  });
  return text;
}

void TextResource::guarded(absl::FunctionRef<void()> action) const {
  with_error_code("FOUT1170", [&] {
    try {
      action();
    } catch (const EncodingError& error) {
      throw recoded(error, knows_encoding_ ? "FOUT1190" : "FOUT1200");
    }
  });
}

}  // namespace xsparql
