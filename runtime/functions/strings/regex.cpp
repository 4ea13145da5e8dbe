#include "runtime/functions/strings/regex.hpp"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>
#include <pcre2.h>

#include <algorithm>
#include <array>
#include <new>

#include "runtime/functions/strings/regex_translation.hpp"
#include "runtime/model/error.hpp"
#include "runtime/model/interruption.hpp"
#include "runtime/model/utf8.hpp"
#include "runtime/sources/context.hpp"

namespace xsparql {
namespace {

template <class T>
using PcreOwner = std::unique_ptr<T, void (*)(T*)>;

template <class T>
PcreOwner<T> own_pcre(T* created, void (*release)(T*)) {
  if (created == nullptr) throw std::bad_alloc();
  return {created, release};
}

// An empty view may have a null pointer, which PCRE2 refuses.
PCRE2_SPTR pcre_text(std::string_view text) {
  return reinterpret_cast<PCRE2_SPTR>(text.empty() ? "" : text.data());
}

std::string pcre_message(int code) {
  std::array<PCRE2_UCHAR, 128> message{};
  pcre2_get_error_message(code, message.data(), message.size());
  return reinterpret_cast<const char*>(message.data());
}

// Each repeat of a group takes some stack. The pages are reserved, and used only as needed.
pcre2_jit_stack* thread_jit_stack(void* /*unused*/) {
  constexpr std::size_t initial = std::size_t{32} << 10U;
  constexpr std::size_t most = std::size_t{256} << 20U;
  thread_local const PcreOwner<pcre2_jit_stack> stack(
      pcre2_jit_stack_create(initial, most, nullptr), pcre2_jit_stack_free);
  return stack.get();
}

PcreOwner<pcre2_code> compile_pcre(std::string_view translated, std::string_view original) {
  const auto settings = own_pcre(pcre2_compile_context_create(nullptr), pcre2_compile_context_free);
  pcre2_set_newline(settings.get(), PCRE2_NEWLINE_LF);
  int problem = 0;
  PCRE2_SIZE offset = 0;
  PcreOwner<pcre2_code> code(
      pcre2_compile(pcre_text(translated), translated.size(), PCRE2_UTF | PCRE2_MATCH_UNSET_BACKREF,
                    &problem, &offset, settings.get()),
      pcre2_code_free);
  if (!code) {
    throw FatalError(Error("XPDY0130", "the regular expression {} is beyond a limit: {}",
                           excerpt(original), pcre_message(problem)));
  }
  // Where machine code cannot be made, PCRE2 interprets the pattern.
  pcre2_jit_compile(code.get(), PCRE2_JIT_COMPLETE);
  return code;
}

// Some text, and then what a group matched.
struct ReplacementPart {
  std::string_view text;
  std::optional<std::size_t> group;
};
using Replacement = absl::InlinedVector<ReplacementPart, 8>;

// Takes the number after a `$`. A digit that would make it name no group is left as text.
std::size_t take_group_number(std::string_view& rest, std::size_t groups) {
  std::size_t number = 0;
  while (!rest.empty() && rest[0] >= '0' && rest[0] <= '9') {
    const std::size_t longer = number * 10 + static_cast<std::size_t>(rest[0] - '0');
    if (longer > std::max<std::size_t>(groups, 9)) break;
    number = longer;
    rest.remove_prefix(1);
  }
  return number;
}

Replacement parse_replacement(std::string_view replacement, std::size_t groups) {
  Replacement parts;
  std::string_view rest = replacement;
  // An escaped character starts the next part's text, so the search for a sign skips it.
  for (std::size_t skip = 0;;) {
    const std::size_t at = rest.find_first_of("$\\", skip);
    parts.push_back({.text = rest.substr(0, at)});
    if (at == std::string_view::npos) return parts;
    const char sign = rest[at];
    rest.remove_prefix(at + 1);
    if (rest.empty() || rest.find_first_of(sign == '$' ? "0123456789" : "$\\") != 0) {
      throw Error("FORX0004", "the replacement {} has a stray {}", excerpt(replacement), sign)
          .hint(R"(write $1 for a group, \$ for a dollar sign and \\ for a backslash)");
    }
    if (sign == '$') parts.back().group = take_group_number(rest, groups);
    skip = sign == '$' ? 0 : 1;
  }
}

class RegexCache {
 public:
  const Regex& get(std::string_view pattern, std::string_view flags) {
    for (const Entry* entry : recent_) {
      if (entry != nullptr && entry->pattern == pattern && entry->flags == flags) {
        return entry->regex;
      }
    }
    const auto found = entries_.find(Key(pattern, flags));
    const Entry& entry = found == entries_.end() ? add(pattern, flags) : *found->second;
    recent_[misses_++ % recent_.size()] = &entry;
    return entry.regex;
  }

 private:
  // Patterns that are made from data must not fill the memory.
  static constexpr std::size_t capacity = 4096;

  using Key = std::pair<std::string_view, std::string_view>;
  struct Entry {
    Entry(std::string_view text, std::string_view letters)
        : pattern(text), flags(letters), regex(text, letters) {}
    std::string pattern;
    std::string flags;
    Regex regex;
  };

  const Entry& add(std::string_view pattern, std::string_view flags) {
    if (entries_.size() == capacity) *this = {};
    auto entry = std::make_unique<Entry>(pattern, flags);
    const Key key(entry->pattern, entry->flags);
    return *entries_.emplace(key, std::move(entry)).first->second;
  }

  absl::flat_hash_map<Key, std::unique_ptr<Entry>> entries_;
  // A loop uses only a few, and comparing with these is quicker than hashing.
  std::array<const Entry*, 4> recent_{};
  std::size_t misses_ = 0;
};

}  // namespace

class Regex::Program {
 public:
  Program(std::string_view pattern, RegexFlags flags)
      : pattern_(pattern),
        flags_(flags),
        translation_(translate_regex(pattern, flags)),
        code_(compile_pcre(translation_.pattern, pattern)),
        data_(own_pcre(pcre2_match_data_create_from_pattern(code_.get(), nullptr),
                       pcre2_match_data_free)),
        limits_(own_pcre(pcre2_match_context_create(nullptr), pcre2_match_context_free)) {
    pcre2_jit_stack_assign(limits_.get(), thread_jit_stack, nullptr);
    matches_empty_ = search("", 0);
  }

  RegexFlags flags() const { return flags_; }
  std::span<const std::size_t> group_parents() const { return translation_.group_parents; }
  // Of the last match: where each group starts and ends.
  std::span<const std::size_t> offsets() const {
    return {pcre2_get_ovector_pointer(data_.get()), group_parents().size() * 2};
  }

  bool search(std::string_view text, std::size_t from) {
    heed_interruption();
    if (from == 0) check_length(text);
    // PCRE2 counts its steps anew at each place where a match may start. So each start first gets
    // a share, and if one needs more, a second program counts the steps of all the starts together.
    const std::size_t steps = 100'000'000 + 100 * text.size();
    const std::size_t share = std::clamp<std::size_t>(10 * steps / (text.size() + 1), 1, steps);
    int outcome = run(*code_, text, from, share);
    if (outcome == PCRE2_ERROR_MATCHLIMIT) outcome = run(sweeping_code(), text, from, steps);
    if (outcome >= PCRE2_ERROR_NOMATCH) return outcome != PCRE2_ERROR_NOMATCH;
    throw FatalError(
        Error("XPDY0130", "the regular expression {} backtracks too much on {}", excerpt(pattern_),
              excerpt(text))
            .hint("avoid repeats that can match the same text in several ways, as in (a+)+"));
  }

  void require_progress() const {
    if (!matches_empty_) return;
    throw Error("FORX0003", "the regular expression {} matches the empty string", excerpt(pattern_))
        .hint("make it match at least one character, as with + in place of *");
  }

 private:
  int run(const pcre2_code& code, std::string_view text, std::size_t from, std::size_t steps) {
    pcre2_set_match_limit(limits_.get(),
                          static_cast<std::uint32_t>(std::min<std::size_t>(steps, UINT32_MAX)));
    return pcre2_match(&code, pcre_text(text), text.size(), from, PCRE2_NO_UTF_CHECK, data_.get(),
                       limits_.get());
  }

  const pcre2_code& sweeping_code() {
    if (!sweeping_code_)
      sweeping_code_ = compile_pcre(R"(\G(?s:.*?)\K(?:)" + translation_.pattern + ")", pattern_);
    return *sweeping_code_;
  }

  void check_length(std::string_view text) const {
    const std::size_t longest = translation_.longest_text;
    if (text.size() > longest && utf8::count(text) > longest) {
      throw FatalError(Error("XPDY0130",
                             "the counts in {} are too great for a text of over {} characters",
                             excerpt(pattern_), longest));
    }
  }

  std::string pattern_;
  RegexFlags flags_;
  RegexTranslation translation_;
  PcreOwner<pcre2_code> code_;
  PcreOwner<pcre2_code> sweeping_code_{nullptr, pcre2_code_free};
  PcreOwner<pcre2_match_data> data_;
  PcreOwner<pcre2_match_context> limits_;
  bool matches_empty_ = false;
};

std::optional<std::string_view> Regex::Match::group(std::size_t number) const {
  const std::size_t at = number * 2;
  if (at >= offsets_.size() || offsets_[at] == PCRE2_UNSET) return std::nullopt;
  return text_.substr(offsets_[at], offsets_[at + 1] - offsets_[at]);
}

Regex::Regex(std::string_view pattern, std::string_view flags)
    : program_(std::make_unique<Program>(pattern, RegexFlags::parse(flags))) {}

Regex::~Regex() = default;

std::span<const std::size_t> Regex::group_parents() const { return program_->group_parents(); }

bool Regex::matches(std::string_view text) const { return program_->search(text, 0); }

void Regex::scan(std::string_view text, TextVisitor between, MatchVisitor match) const {
  program_->require_progress();
  const std::span<const std::size_t> offsets = program_->offsets();
  std::size_t at = 0;
  for (; at < text.size() && program_->search(text, at); at = offsets[1]) {
    between(text.substr(at, offsets[0] - at));
    match(Match(text, offsets));
  }
  between(text.substr(at));
}

void Regex::tokenize(std::string_view text, TextVisitor visit) const {
  program_->require_progress();
  if (!text.empty()) scan(text, visit, [](const Match&) {});
}

std::string Regex::replace(std::string_view text, std::string_view replacement) const {
  const Replacement parts = program_->flags().literal
                                ? Replacement{{.text = replacement}}
                                : parse_replacement(replacement, group_parents().size() - 1);
  std::string replaced;
  const auto keep = [&](std::string_view unmatched) { replaced += unmatched; };
  scan(text, keep, [&](const Match& match) {
    for (const ReplacementPart& part : parts) {
      replaced += part.text;
      if (part.group) replaced += match.group(*part.group).value_or("");
    }
  });
  return replaced;
}

const Regex& cached_regex(Context& context, std::string_view pattern, std::string_view flags) {
  return context.state<RegexCache>().get(pattern, flags);
}

}  // namespace xsparql
