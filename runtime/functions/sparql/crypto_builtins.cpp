#include <openssl/evp.h>
#include <openssl/rand.h>

#include <array>

#include "runtime/functions/families.hpp"
#include "runtime/functions/sparql/operand.hpp"
#include "runtime/sources/context.hpp"

// The functions that rest on libcrypto: hashes, random numbers and UUIDs.
namespace xsparql::sparql {
namespace {

void append_lower_hex(std::string& text, std::span<const unsigned char> bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  for (const unsigned char byte : bytes) text += {digits[byte / 16], digits[byte % 16]};
}

// Fetched once, as a fetch costs more than hashing a short text.
class HashAlgorithm {
 public:
  explicit HashAlgorithm(const char* name)
      : name_(name), algorithm_(EVP_MD_fetch(nullptr, name, nullptr), &EVP_MD_free) {}

  std::string hex_digest(std::string_view text) const {
    std::array<unsigned char, EVP_MAX_MD_SIZE> digest{};
    unsigned size = 0;
    if (!algorithm_ || EVP_Digest(text.data(), text.size(), digest.data(), &size, algorithm_.get(),
                                  nullptr) != 1) {
      throw FatalError(Error("", "this system's OpenSSL does not offer {}", name_));
    }
    std::string hex;
    hex.reserve(std::size_t{2} * size);
    append_lower_hex(hex, std::span(digest).first(size));
    return hex;
  }

 private:
  std::string_view name_;
  std::unique_ptr<EVP_MD, void (*)(EVP_MD*)> algorithm_;
};

template <int Id>
Outcome hash_text(const Operand& text) {
  static const HashAlgorithm algorithm(OBJ_nid2sn(Id));
  if (!text.is_plain()) return std::nullopt;
  return Item::string(algorithm.hex_digest(text.text()));
}

// Draws from the system's generator a block at a time.
class RandomBytes {
 public:
  template <std::size_t Count>
  std::array<unsigned char, Count> take() {
    if (used_ + Count > block_.size()) refill();
    std::array<unsigned char, Count> bytes{};
    std::memcpy(bytes.data(), block_.data() + used_, Count);
    used_ += Count;
    return bytes;
  }

 private:
  static constexpr std::size_t block_size = 4096;

  void refill() {
    if (RAND_bytes(block_.data(), block_size) != 1) {
      throw FatalError(Error("", "the system has no source of random numbers"));
    }
    used_ = 0;
  }

  std::array<unsigned char, block_size> block_{};
  std::size_t used_ = block_size;
};

// A double has 53 bits of precision, so this never rounds up to 1.
Outcome random_fraction(const Call& call) {
  const auto bits = std::bit_cast<std::uint64_t>(call.context.state<RandomBytes>().take<8>());
  return Item::floating(static_cast<double>(bits >> 11U) * 0x1p-53);
}

// Version 4, of RFC 4122.
std::string random_uuid(Context& context, std::string text) {
  auto bytes = context.state<RandomBytes>().take<16>();
  bytes[6] = (bytes[6] & 0x0FU) | 0x40U;
  bytes[8] = (bytes[8] & 0x3FU) | 0x80U;
  std::span<const unsigned char> rest = bytes;
  for (const std::size_t group : {4, 2, 2, 2, 6}) {
    append_lower_hex(text, rest.first(group));
    rest = rest.subspan(group);
    if (!rest.empty()) text += '-';
  }
  return text;
}

Outcome uuid(const Call& call) { return iri_item(random_uuid(call.context, "urn:uuid:")); }
Outcome struuid(const Call& call) { return Item::string(random_uuid(call.context, "")); }

}  // namespace

void add_crypto_builtins(FunctionLibrary& library) {
  library.add<hash_text<NID_md5>>({.name = "sparql:md5"});
  library.add<hash_text<NID_sha1>>({.name = "sparql:sha1"});
  library.add<hash_text<NID_sha256>>({.name = "sparql:sha256"});
  library.add<hash_text<NID_sha384>>({.name = "sparql:sha384"});
  library.add<hash_text<NID_sha512>>({.name = "sparql:sha512"});
  library.add<random_fraction>({.name = "sparql:rand", .effects = Effects::fresh});
  library.add<uuid>({.name = "sparql:uuid", .effects = Effects::fresh});
  library.add<struuid>({.name = "sparql:struuid", .effects = Effects::fresh});
}

}  // namespace xsparql::sparql
