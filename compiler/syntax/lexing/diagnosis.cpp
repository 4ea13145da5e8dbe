#include "compiler/syntax/lexing/diagnosis.hpp"

#include "compiler/syntax/lexing/vocabulary.hpp"
#include "grammar/XsparqlParser.h"
#include "runtime/model/characters.hpp"
#include "runtime/model/utf8.hpp"

namespace xsparql::syntax {
namespace {

using GrammarRules = grammar::XsparqlParser;

struct Phrase {
  std::size_t id;
  std::string_view words;
};

// A rule is named if all that can start it is expected. Wider rules come before those within them.
constexpr auto rule_phrases = std::to_array<Phrase>({
    {GrammarRules::RuleDeclaration, "a declaration"},
    {GrammarRules::RuleSetting, "a setting"},
    {GrammarRules::RuleExprSingle, "an expression"},
    {GrammarRules::RuleOperand, "an expression"},
    {GrammarRules::RuleStep, "a path step"},
    {GrammarRules::RuleSequenceType, "a type"},
    {GrammarRules::RuleKindTest, "a node test"},
    {GrammarRules::RuleName, "a name"},
    {GrammarRules::RuleLiteral, "a literal"},
    {GrammarRules::RuleClause, "another clause"},
    {GrammarRules::RuleUpdateOperation, "an update operation"},
    {GrammarRules::RuleSparqlExpr, "an expression"},
    {GrammarRules::RuleSortKey, "a key"},
    {GrammarRules::RuleKey, "a key"},
    {GrammarRules::RuleConstraint, "a condition in brackets"},
    {GrammarRules::RuleTriples, "a triple"},
    {GrammarRules::RuleNode, "an RDF term"},
    {GrammarRules::RuleAnnotation, "an annotation"},
    {GrammarRules::RulePatternElement, "a keyword such as FILTER"},
    {GrammarRules::RuleVerb, "a predicate"},
    {GrammarRules::RuleRdfLiteral, "a literal"},
    {GrammarRules::RuleIri, "an IRI"},
    {GrammarRules::RuleSqlOperand, "a column or a value"},
    {GrammarRules::RuleSqlComparator, "a comparison"},
});

constexpr auto shape_phrases = std::to_array<Phrase>({
    {Tokens::NAME, "a name"},
    {Tokens::SQL_NAME, "a name"},
    {Tokens::TAG_NAME, "a name"},
    {Tokens::WORD, "a name"},
    {Tokens::TAG_SPACE, "a space"},
    {Tokens::Dollar, "a variable"},
    {Tokens::VARIABLE, "a variable"},
    {Tokens::STRING, "a string"},
    {Tokens::RDF_STRING, "a string"},
    {Tokens::INTEGER, "an integer"},
    {Tokens::RDF_INTEGER, "an integer"},
    {Tokens::SQL_NUMBER, "a number"},
    {Tokens::CALL_NAME, "a function call"},
    {Tokens::IRI, "an IRI in angle brackets"},
    {Tokens::PREFIXED_NAME, "a prefix and its colon"},
    {Tokens::Quote, "a value in quotes"},
});

std::string in_quotes(std::string_view text) {
  return text == "\"" ? "'\"'" : fmt::format("\"{}\"", text);
}

void add_once(std::vector<std::string>& list, std::string_view phrase) {
  if (std::find(list.begin(), list.end(), phrase) == list.end()) list.emplace_back(phrase);
}

std::string either_of(const std::vector<std::string>& phrases) {
  std::string text;
  for (std::size_t i = 0; i < phrases.size(); ++i) {
    if (i != 0) text += i + 1 == phrases.size() ? " or " : ", ";
    text += phrases[i];
  }
  return text;
}

class Diagnosis {
 public:
  explicit Diagnosis(const Impasse& impasse)
      : text_(impasse.found.program()),
        expected_(impasse.expected),
        found_(impasse.found),
        previous_(impasse.previous),
        open_(impasse.open) {}

  Error error() const {
    const Region region = found_.region();
    if (open_ && (found_.is(end_of_text) || region >= Region::cdata)) return never_closed(*open_);
    if (region <= Region::sql && found_.at("\" '")) {
      return text_.error(found_.text(), "this string is never closed");
    }
    if (region >= Region::quote) return stray_markup();
    // At the end, the place that helps is just after the last token.
    const bool after_previous = found_.is(end_of_text) && !previous_.text.empty();
    const std::string_view place =
        after_previous ? previous_.text.substr(previous_.text.size()) : found_text();
    return text_.error(place, "expected {}, but found {}", expectation(), finding()).hint(hint());
  }

 private:
  Error never_closed(Lexeme open) const {
    if (open.type == Tokens::TAG_NAME) {
      return text_.error(open.text, "the element <{}> is never closed", open.text)
          .hint(found_.region() == Region::tag ? "end its start tag with \">\" or \"/>\""
                                               : fmt::format("end it with </{}>", open.text));
    }
    if (open.type == Tokens::Quote || open.type == Tokens::Apostrophe) {
      return text_.error(open.text, "this attribute value is never closed");
    }
    return text_.error(open.text, "this {} is never closed", in_quotes(open.text));
  }

  Error stray_markup() const {
    if (found_.at("}")) {
      return text_.error(found_.text(), "this \"}}\" closes nothing").hint("write }} for a brace");
    }
    return text_.error(found_.text(), "\"<\" cannot stand in an attribute value")
        .hint(fmt::format("write &lt;, or close the value that opens at {}",
                          text_.position(open_.value_or(previous_).text)));
  }

  // With the whole of a symbol that has several characters.
  std::string_view found_text() const {
    if (!found_.is(Tokens::SYMBOL)) return found_.text();
    const std::string_view rest = text_.from(found_.offset());
    for (const Reading& symbol : vocabulary_.symbols(rest.front())) {
      if (rest.starts_with(symbol.spelling)) return rest.substr(0, symbol.spelling.size());
    }
    return found_.text();
  }

  std::string finding() const {
    if (found_.is(end_of_text)) return "the end of the text";
    if (found_.is(Tokens::TAG_SPACE)) return "a space";
    if (found_.is(Tokens::STRING, Tokens::RDF_STRING, Tokens::SQL_STRING)) return "a string";
    if (found_.at("$")) return "a variable";
    std::size_t at = 0;
    const char32_t first = utf8::next(found_.text(), at);
    if (found_.is(Tokens::SYMBOL) && (first < ' ' || first > '~')) {
      return fmt::format("the character U+{:04X}", static_cast<std::uint32_t>(first));
    }
    return found_.at("\"") ? in_quotes("\"") : excerpt(found_text());
  }

  bool expects_rule(std::size_t rule) const {
    const TokenSet first = vocabulary_.first_of_rule(rule) & vocabulary_.tokens_of(text_.dialect());
    return (first & ~expected_).none();
  }

  // The tokens that would only lengthen the operand or term before them, and are seldom meant.
  TokenSet continuations() const {
    using T = Tokens;
    if (expects_rule(GrammarRules::RuleBinaryOperator)) {
      return vocabulary_.first_of_rule(GrammarRules::RuleBinaryOperator) |
             vocabulary_.first_of_rule(GrammarRules::RulePostfix) |
             token_set({T::Slash, T::TwoSlashes, T::Bang, T::Arrow, T::Cast, T::Castable, T::Treat,
                        T::Instance, T::ZERO_OR_MORE, T::ONE_OR_MORE, T::Ascending, T::Descending,
                        T::Empty, T::Collation});
    }
    if (expected_[T::TwoAmpersands]) {
      return vocabulary_.first_of_rule(GrammarRules::RuleComparator) |
             token_set({T::TwoAmpersands, T::TwoBars, T::Plus, T::Minus, T::Star, T::Slash, T::IN,
                        T::NOT, T::LeftParen});
    }
    if (found_.region() == Region::xquery || !expected_[T::Slash]) return {};
    return token_set({T::Slash, T::Bar, T::Question, T::Star, T::Plus});
  }

  std::string expectation() const {
    using T = Tokens;
    const TokenSet lengthening = continuations();
    const TokenSet rare =
        token_set({T::TwoCarets, T::AtSign, T::PLACEHOLDER, T::WILDCARD, T::EMBED_OPEN,
                   T::Apostrophe, T::BINDINGS, T::ASCENDING, T::DESCENDING, T::Xquery, T::Module,
                   T::Percent, T::DecimalFormat, T::Allowing});
    TokenSet rest = expected_ & ~lengthening & ~rare;
    if (rest.none()) rest = expected_;
    if (expects_rule(GrammarRules::RuleExprSingle)) {
      rest &= ~vocabulary_.first_of_rule(GrammarRules::RuleQuery);
    }
    std::vector<std::string> general;
    for (const auto& [rule, words] : rule_phrases) {
      if (!expects_rule(rule) || (rest & vocabulary_.first_of_rule(rule)).none()) continue;
      add_once(general, words);
      rest &= ~vocabulary_.first_of_rule(rule);
    }
    for (const auto& [token, words] : shape_phrases) {
      if (rest[token]) add_once(general, words);
      rest.reset(token);
    }
    if (lengthening[T::Equal]) add_once(general, "an operator");
    if (rest[end_of_text]) add_once(general, "the end of the text");
    std::vector<std::string> phrases = spelt_out(rest);
    phrases.insert(phrases.end(), general.begin(), general.end());
    return either_of(phrases);
  }

  std::vector<std::string> spelt_out(const TokenSet& tokens) const {
    std::vector<std::string> phrases;
    for (std::size_t token = 0; token < tokens.size(); ++token) {
      if (tokens[token] && !vocabulary_.spelling(token).empty()) {
        add_once(phrases, in_quotes(shown_spelling(token)));
      }
    }
    return phrases;
  }

  std::string shown_spelling(std::size_t token) const {
    const std::string& spelling = vocabulary_.spelling(token);
    return text_.is_sparql() ? spelling : ascii_lower(spelling);
  }

  std::string hint() const {
    for (const auto source :
         {&Diagnosis::pasted_text_hint, &Diagnosis::source_hint, &Diagnosis::sql_hint,
          &Diagnosis::slip_hint, &Diagnosis::spelling_hint, &Diagnosis::bracket_hint,
          &Diagnosis::omission_hint}) {
      std::string hint = (this->*source)();
      if (!hint.empty()) return hint;
    }
    return {};
  }

  // What comes along from a word processor or a Turtle file.
  std::string pasted_text_hint() const {
    const std::string_view rest = text_.from(found_.offset());
    for (const std::string_view quote : {"“", "”", "„", "‘", "’"}) {
      if (rest.starts_with(quote)) return R"(a string takes straight quotes, " or ')";
    }
    const std::string_view before = text_.between(0, found_.offset());
    const std::string_view line = trim_space(text_.from(before.rfind('\n') + 1));
    const bool follows_directive = trim_space(before).ends_with("@prefix");
    if (open_ || text_.dialect() == Dialect::xquery) return {};
    if (line.starts_with("@prefix ") || follows_directive) {
      return R"(write "prefix p: <IRI>", with no "@" and no final dot)";
    }
    if (line.starts_with("@base ")) return R"(write "base <IRI>", with no "@" and no final dot)";
    return {};
  }

  // A file after `from` that lacks its brackets may pass for a table, and fail only in the pattern.
  std::string source_hint() const {
    const std::string before = ascii_lower(text_.between(0, found_.offset()));
    const std::size_t from = before.rfind("from");
    if (from == std::string::npos || text_.dialect() == Dialect::xquery ||
        before.find("return", from) != std::string::npos) {
      return {};
    }
    Cursor source = found_.in(Region::sparql);
    source.move_to(from);
    if (!source.take("from")) return {};
    source.take("named");
    const bool is_string = source.is(Tokens::RDF_STRING);
    if (!is_string && !source.is(Tokens::WORD)) return {};
    const std::string_view rest = text_.from(source.offset());
    const std::string_view name = is_string ? source.text().substr(1, source.text().size() - 2)
                                            : rest.substr(0, rest.find_first_of(" \t\n"));
    const bool is_at_source = source.offset() == found_.offset() && expected_[Tokens::IRI];
    source.move_to(text_.end(is_string ? source.text() : name));
    const bool has_pattern = source.at("where") && source.next().at("{");
    if (has_pattern ||
        (is_at_source && (is_string || source.at("from {") || !text_.is_xsparql()))) {
      return fmt::format("a file or an address goes in angle brackets: <{}>", name);
    }
    if (!is_at_source) return {};
    return R"(to read a SQL table, list its columns with commas and no "$")";
  }

  std::string sql_hint() const {
    if (expected_[Tokens::IS] && found_.at("like ilike between in")) {
      return "a SQL clause has only comparisons and \"is null\"; test the column's variable in a "
             "second \"where\", as in where starts-with($name, \"A\"), or use sqlQuery(...)";
    }
    const bool is_in_condition =
        expected_[Tokens::IS] || (expected_[Tokens::AND] && found_.at("+ - * / | ["));
    if (is_in_condition && !found_.is(end_of_text) && spelling_hint().empty()) {
      return R"(the first "where" is SQL's and compares columns, as in where age > 9; )"
             R"(XQuery goes in braces, or in a second one: where 1 = 1 where contains($name, "A"))";
    }
    // Right after a table, the word passes for its alias.
    const bool follows_limit =
        previous_.type == Tokens::SQL_NAME && is_listed(previous_.text, "limit");
    if (expected_[Tokens::Return] && found_.region() != Region::sparql &&
        (follows_limit || found_.at("limit"))) {
      return R"(only a graph pattern takes "limit"; write "count $n where $n <= 10")";
    }
    return {};
  }

  // Habits from other languages, and from the other parts of this one.
  std::string slip_hint() const {
    using T = Tokens;
    const std::string_view found = found_text();
    if (expected_[T::Becomes] && found_.at("= in")) return "a variable gets its value with \":=\"";
    if (expected_[T::In] && (found == ":=" || found == "=")) {
      return "\"for\" takes \"in\"; \"let\" takes \":=\"";
    }
    if (previous_.type == T::Equal && found == "=") return "equality is a single \"=\"";
    if (expected_[T::And] && found == "&&") return "XQuery writes \"and\"";
    if (expected_[T::Descending] && found_.at("asc desc")) {
      return R"(XQuery writes "ascending" and "descending")";
    }
    if (expected_[T::TwoAmpersands] && found_.at("and or")) return "SPARQL writes && and ||";
    if (expected_[T::Where] && found == "where") {
      return "\"where {\" opens a graph pattern, and so belongs to a clause such as "
             "\"for $x from <data> where { ... }\"; put an XQuery condition in round brackets";
    }
    if (previous_.type == T::SQL_NAME && found == "in") return "a variable starts with \"$\"";
    if (previous_.type == T::IRI && found == ";" && !open_) {
      return "\"prefix\" and \"base\" take no semicolon";
    }
    if (previous_.type == T::NAME && is_listed(previous_.text, "for let some every") &&
        found == "$") {
      return fmt::format("as an operand, a \"{}\" expression needs round brackets", previous_.text);
    }
    if (text_.from(found_.offset()).starts_with("(:") && text_.is_xsparql()) {
      return "in patterns and templates, a comment starts with \"#\"";
    }
    if (previous_.type == T::TAG_OPEN) return "write &lt; for a \"<\" that starts no tag";
    if (expected_[T::IRI] && found == "<") {
      return "an IRI ends with \">\", and holds no spaces, quotes or braces";
    }
    if (found_.region() == Region::sparql && found_.at("/ [") && expected_[T::Return]) {
      return "directly after a graph pattern, keys are SPARQL; bind an XQuery key with \"let\"";
    }
    return {};
  }

  std::string spelling_hint() const {
    if (!found_.is(Tokens::NAME, Tokens::WORD, Tokens::SQL_NAME)) return {};
    std::vector<std::string> keywords;
    for (std::size_t token = 0; token < expected_.size(); ++token) {
      if (expected_[token] && is_ncname(vocabulary_.spelling(token))) {
        keywords.push_back(shown_spelling(token));
      }
    }
    if (std::find(keywords.begin(), keywords.end(), ascii_lower(found_.text())) != keywords.end()) {
      return "XQuery's keywords are in lower case";
    }
    return suggest(found_.text(), keywords);
  }

  std::string bracket_hint() const {
    if (previous_.type == Tokens::STRING && previous_.text.find('\n') != std::string_view::npos) {
      return fmt::format("the string that opens at {} runs up to here; is a quote missing?",
                         text_.position(previous_.text));
    }
    if (found_.at(") ] }") && !open_) return "no bracket is open here";
    const bool may_close =
        (expected_ & token_set({Tokens::RightParen, Tokens::RightBracket, Tokens::RightBrace}))
            .any();
    const bool ends_something = found_.at(") ] } return else then satisfies") ||
                                found_text() == "</" ||
                                (found_.at(";") && found_.region() == Region::xquery);
    if (!open_ || !may_close || !ends_something) return {};
    return fmt::format("the {} at {} is still open", in_quotes(open_->text),
                       text_.position(open_->text));
  }

  std::string omission_hint() const {
    using T = Tokens;
    if (expected_[T::Return] && expected_[T::Let]) {
      return text_.is_xsparql() ? "the clauses must end with \"return\" or \"construct\""
                                : "the clauses must end with \"return\"";
    }
    if (expected_[T::Else]) return "\"if\" always has an \"else\"; write \"else ()\" for nothing";
    if (expected_[T::Semicolon] && !open_ && !text_.is_sparql()) {
      return "a declaration ends with \";\"";
    }
    if (found_.region() == Region::xquery) return {};
    if (expected_[T::Dot] && expected_[T::Semicolon]) return "is a \".\" missing between triples?";
    if (expected_[T::PREFIXED_NAME] && expected_[T::VARIABLE] && found_.is(T::WORD)) {
      return fmt::format("a name needs a prefix, as in :{}", found_.text());
    }
    return {};
  }

  const Vocabulary& vocabulary_ = Vocabulary::get();
  const ProgramText& text_;
  TokenSet expected_;
  Cursor found_;
  Lexeme previous_;
  std::optional<Lexeme> open_;
};

}  // namespace

Error diagnose(const Impasse& impasse) { return Diagnosis(impasse).error(); }

}  // namespace xsparql::syntax
