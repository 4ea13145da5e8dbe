#include "runtime/model/byte_set.hpp"

#include <algorithm>
#include <bit>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace xsparql {

// Each search gives the offset of the first member from `at` on, or the text's size.
struct ByteSearch {
  static std::size_t by_bytes(const ByteSet& set, std::string_view text, std::size_t at) {
    constexpr std::size_t group = 8;
    // Members are rare, so one branch serves a group.
    for (; at + group <= text.size(); at += group) {
      unsigned found = 0;
#pragma GCC unroll 8
      for (std::size_t i = 0; i < group; ++i) found |= set.has(text[at + i]) ? 1U : 0U;
      if (found != 0) break;
    }
    while (at < text.size() && !set.has(text[at])) ++at;
    return std::min(at, text.size());
  }

#ifdef __x86_64__
  // NOLINTBEGIN(portability-simd-intrinsics): by_bytes() is the portable form.
  static constexpr auto bit_of_row = static_cast<long long>(0x8040201008040201);

  static __m128i load(const void* bytes) {
    return _mm_loadu_si128(static_cast<const __m128i*>(bytes));
  }

  // One bit for each byte. A shuffle gives 0 for a byte whose top bit is set.
  [[gnu::target("ssse3")]] static unsigned members(const ByteSet& set, __m128i bytes) {
    const __m128i flipped = _mm_xor_si128(bytes, _mm_set1_epi8(-128));
    const __m128i column = _mm_or_si128(_mm_shuffle_epi8(load(set.columns_[0].data()), bytes),
                                        _mm_shuffle_epi8(load(set.columns_[1].data()), flipped));
    const __m128i row = _mm_and_si128(_mm_srli_epi16(bytes, 4), _mm_set1_epi8(7));
    const __m128i bit = _mm_shuffle_epi8(_mm_set1_epi64x(bit_of_row), row);
    return static_cast<unsigned>(
        _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_and_si128(column, bit), bit)));
  }

  [[gnu::target("ssse3")]] static std::size_t by_16(const ByteSet& set, std::string_view text,
                                                    std::size_t at) {
    constexpr std::size_t width = 16;
    if (text.size() < width) return by_bytes(set, text, at);
    for (; at < text.size(); at += width) {
      // The last block overlaps the one before it.
      const std::size_t start = std::min(at, text.size() - width);
      const unsigned found = members(set, load(text.data() + start)) >> (at - start);
      if (found != 0) return at + static_cast<std::size_t>(std::countr_zero(found));
    }
    return text.size();
  }

  [[gnu::target("avx512bw")]] static __m512i in_each_lane(const void* bytes) {
    return _mm512_maskz_broadcast_i32x4(0xFFFF, load(bytes));
  }

  [[gnu::target("avx512bw")]] static std::uint64_t members(const ByteSet& set, __m512i bytes,
                                                           __mmask64 inside) {
    const __m512i flipped = _mm512_xor_si512(bytes, _mm512_set1_epi8(-128));
    const __m512i column =
        _mm512_or_si512(_mm512_shuffle_epi8(in_each_lane(set.columns_[0].data()), bytes),
                        _mm512_shuffle_epi8(in_each_lane(set.columns_[1].data()), flipped));
    const __m512i row = _mm512_and_si512(_mm512_srli_epi16(bytes, 4), _mm512_set1_epi8(7));
    const __m512i bit = _mm512_shuffle_epi8(_mm512_set1_epi64(bit_of_row), row);
    return _mm512_mask_test_epi8_mask(inside, column, bit);
  }

  static __mmask64 first_bytes(std::size_t count) {
    return ~std::uint64_t{0} >> (ByteSet::block_size - std::min(ByteSet::block_size, count));
  }

  // A masked load reads nothing past the end, so a short text takes one step and no branch.
  template <bool Copies>
  [[gnu::target("avx512bw")]] static std::size_t by_64(const ByteSet& set, std::string_view text,
                                                       std::size_t at, char* out) {
    for (; at < text.size(); at += ByteSet::block_size) {
      const __mmask64 inside = first_bytes(text.size() - at);
      const __m512i bytes = _mm512_maskz_loadu_epi8(inside, text.data() + at);
      if constexpr (Copies) _mm512_mask_storeu_epi8(out + at, inside, bytes);
      const std::uint64_t found = members(set, bytes, inside);
      if (found != 0) return at + static_cast<std::size_t>(std::countr_zero(found));
    }
    return text.size();
  }

  // These two take a whole block.
  [[gnu::target("avx512bw")]] static std::uint64_t block_by_64(const ByteSet& set,
                                                               const char* block) {
    return members(set, _mm512_loadu_si512(block), ~std::uint64_t{0});
  }
  [[gnu::target("ssse3")]] static std::uint64_t block_by_16(const ByteSet& set, const char* block) {
    std::uint64_t found = 0;
    for (std::size_t at = 0; at < ByteSet::block_size; at += 16)
      found |= std::uint64_t{members(set, load(block + at))} << at;
    return found;
  }
  // NOLINTEND(portability-simd-intrinsics)
#endif
};

ByteSet::Width ByteSet::widest() {
#ifdef __x86_64__
  // The processors that slow their clock for AVX-512 are those without VBMI2.
  if (__builtin_cpu_supports("avx512vbmi2")) return Width::avx512;
  if (__builtin_cpu_supports("ssse3")) return Width::ssse3;
#endif
  return Width::byte;
}

std::size_t ByteSet::find(std::string_view text, std::size_t at) const {
  return find(text, at, widest());
}

std::size_t ByteSet::find(std::string_view text, std::size_t at,
                          [[maybe_unused]] Width width) const {
#ifdef __x86_64__
  if (width == Width::avx512) return ByteSearch::by_64<false>(*this, text, at, nullptr);
  if (width == Width::ssse3) return ByteSearch::by_16(*this, text, at);
#endif
  return ByteSearch::by_bytes(*this, text, at);
}

std::uint64_t ByteSet::find_in_block(std::string_view text, [[maybe_unused]] Width width) const {
#ifdef __x86_64__
  if (text.size() >= block_size) {
    if (width == Width::avx512) return ByteSearch::block_by_64(*this, text.data());
    if (width == Width::ssse3) return ByteSearch::block_by_16(*this, text.data());
  }
#endif
  std::uint64_t found = 0;
  for (std::size_t at = 0; at < std::min(text.size(), block_size); ++at)
    found |= std::uint64_t{has(text[at]) ? 1U : 0U} << at;
  return found;
}

bool ByteSet::copy_unless_found(std::string_view text, char* out) const {
#ifdef __x86_64__
  if (widest() == Width::avx512) return ByteSearch::by_64<true>(*this, text, 0, out) == text.size();
#endif
  text.copy(out, text.size());
  return !has_any(text);
}

}  // namespace xsparql
