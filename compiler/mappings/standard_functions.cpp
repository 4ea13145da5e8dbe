#include "compiler/mappings/standard_functions.hpp"

#include <array>

namespace xsparql::mappings {
namespace {

// GREL writes a regular expression between slashes, and counts positions from 0.
constexpr auto function_table = std::to_array<StandardFunction>({
    {"grel:toUpperCase", "value", "$a ! upper-case(.)"},
    {"grel:toLowerCase", "value", "$a ! lower-case(.)"},
    {"grel:string_toTitlecase", "value",
     "$a ! string-join(tokenize(., ' ') ! (upper-case(substring(., 1, 1)) || "
     "lower-case(substring(., 2))), ' ')"},
    {"grel:string_trim", "value", R"($a ! replace(., '^\s+|\s+$', ''))"},
    {"grel:string_toString", "p_any_e|param_any_e|value", "$a"},
    {"grel:string_length", "value", "$a ! string-length(.)"},
    {"grel:string_substring",
     "value p_int_i_from|param_int_i_from p_int_i_opt_to|param_int_i_opt_to?",
     "for $s in $a let $n := string-length($s), "
     "$at := ($b, $c) ! xs:integer(.) ! (if (. lt 0) then . + $n else .) where $at[1] le $n "
     "return substring($s, $at[1] + 1, ($at[2], $n)[1] - $at[1])"},
    {"grel:string_replace", "value p_string_find|param_find p_string_replace|param_replace",
     "for $s in $a, $f in $b, $r in $c return if (matches($f, '^/.+/$')) "
     "then replace($s, substring($f, 2, string-length($f) - 2), $r) "
     "else if ($f) then replace($s, $f, $r, 'q') else $s"},
    {"grel:string_replaceChars", "value p_string_find|param_find p_string_replace|param_replace",
     "for $s in $a, $f in $b, $r in $c return translate($s, $f, $r)"},
    {"grel:string_split", "value p_string_sep|param_string_sep",
     "for $s in $a, $f in $b return if (matches($f, '^/.+/$')) "
     "then tokenize($s, substring($f, 2, string-length($f) - 2)) else tokenize($s, $f, 'q')"},
    {"grel:string_match", "value p_string_regex|param_regex",
     "for $s in $a, $p in $b ! ('^(?:' || replace(., '^/(.*)/$', '$1') || ')$') "
     "return analyze-string($s, $p)//fn:group ! string()"},
    {"grel:string_lastIndexOf", "value string_sub|param_string_sub",
     "for $s in $a, $f in $b return ((0 to string-length($s))"
     "[substring($s, . + 1, string-length($f)) eq $f][last()], -1)[1]"},
    {"grel:string_toNumber", "p_any_e|param_any_e|value",
     "$a ! (if (. castable as xs:integer) then xs:integer(.) "
     "else if (. castable as xs:decimal) then xs:decimal(.) else xs:double(.))"},
    {"grel:string_md5", "value", "$a", "sparql:md5"},
    {"grel:string_sha1", "value", "$a", "sparql:sha1"},
    {"grel:string_chomp", "value p_string_sep|param_string_sep",
     "$a ! (if (ends-with(., $b)) then substring(., 1, string-length(.) - string-length($b)) else "
     ".)"},
    {"grel:string_contains", "value string_sub|param_string_sub", "$a ! contains(., $b)"},
    {"grel:string_startsWith", "value string_sub|param_string_sub", "$a ! starts-with(., $b)"},
    {"grel:string_endsWith", "value string_sub|param_string_sub", "$a ! ends-with(., $b)"},
    {"grel:string_indexOf", "value string_sub|param_string_sub",
     "$a ! (if (contains(., $b)) then string-length(substring-before(., $b)) else -1)"},
    {"grel:escape", "value modeParameter|modeParam",
     "$a ! (switch (lower-case($b)) case 'url' return encode-for-uri(.) "
     "case 'html' case 'xml' return replace(., '&amp;', '&amp;amp;') => replace('<', '&amp;lt;') "
     "=> replace('>', '&amp;gt;') => replace('\"', '&amp;quot;') "
     "default return error((), 'grel:escape knows the modes html, xml and url, but not ' || $b))"},
    {"grel:array_join", "p_array_a|param_a p_string_sep|param_string_sep?",
     "if (exists($a)) then string-join($a, string($b)) else ()"},
    {"grel:array_length", "p_array_a|param_a", "count($a)"},
    {"grel:array_get", "p_array_a|param_a param_int_i_from|p_int_i_from",
     "for $i in xs:integer($b) return $a[if ($i lt 0) then count($a) + $i + 1 else $i + 1]"},
    {"grel:array_slice",
     "p_array_a|param_a param_int_i_from|p_int_i_from param_int_i_opt_to|p_int_i_opt_to?",
     "let $at := ($b, $c) ! xs:integer(.) ! (if (. lt 0) then . + count($a) else .) "
     "return $a[position() gt $at[1] and not(position() gt $at[2])]"},
    {"grel:array_reverse", "p_array_a|param_a", "reverse($a)"},
    {"grel:array_sort", "p_array_a|param_a", "sort($a)"},
    {"grel:array_uniques", "p_array_a|param_a", "distinct-values($a)"},
    {"grel:array_sum", "p_array_a|param_a",
     "sum($a ! (if (. castable as xs:integer) then xs:integer(.) else xs:decimal(.)))"},
    {"grel:math_abs", "p_dec_n|param_dec_n", "$a ! abs(xs:decimal(.))"},
    {"grel:math_floor", "p_dec_n|param_dec_n", "$a ! xs:integer(floor(xs:decimal(.)))"},
    {"grel:math_ceil", "p_dec_n|param_dec_n", "$a ! xs:integer(ceiling(xs:decimal(.)))"},
    {"grel:math_round", "p_dec_n|param_dec_n", "$a ! xs:integer(round(xs:decimal(.)))"},
    {"grel:math_min", "p_dec_n|param_dec_n param_n2|param_dec_n2", "min(($a, $b) ! xs:decimal(.))"},
    {"grel:math_max", "p_dec_n|param_dec_n param_n2|param_dec_n2", "max(($a, $b) ! xs:decimal(.))"},
    {"grel:date_now", "", "current-dateTime()"},
    {"grel:boolean_not", "bool_b|param_b", "not($a = 'true')"},
    {"grel:boolean_xor", "param_rep_b|bool_array_b", "count($a[. eq 'true']) eq 1"},
    {"idlab-fn:toUpperCaseURL", "str|_str",
     "for $s in $a return 'http://'[not(matches($s, '^https?://', 'i'))] || upper-case($s)"},
    {"idlab-fn:slugify", "str|_str",
     R"($a ! lower-case(normalize-unicode(., 'NFKD')) ! replace(., '\p{M}', ''))"
     R"( ! string-join(tokenize(., '[^\p{L}\p{N}_]+')[.], '-'))"},
    {"idlab-fn:notEqual", "value valueParameter2|valueParam2", "$a != $b"},
    {"idlab-fn:isNull", "str|_str", "empty($a)"},
    {"idlab-fn:concat", "str|_str otherStr|_otherStr delimiter|_delimiter?",
     "for $x in $a, $y in $b return $x || $c || $y"},
    {"idlab-fn:listContainsElement", "list|_list str|_str", "$a = $b"},
    {"idlab-fn:stringContainsOtherString", "str|_str otherStr|_otherStr delimiter|_delimiter",
     "$a ! tokenize(., $c, 'q') = $b"},
    {"idlab-fn:decide", "str|_str expectedStr|_expectedStr result|_result", "$c[$a = $b]"},
    {"idlab-fn:inRange", "p_test|_test p_from|_from? p_to|_to?",
     "$a ! (number(.) ge number(($b, '-INF')[1]) and number(.) lt number(($c, 'INF')[1]))"},
});

}  // namespace

std::span<const StandardFunction> standard_functions() { return function_table; }

}  // namespace xsparql::mappings
