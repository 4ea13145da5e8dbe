#pragma once

#include "compiler/syntax/lexing/cursor.hpp"

// Annotations are written with the same lexemes as triples and groups. These functions skim the
// text at a cursor, and see an annotation only where standard SPARQL has no meaning for it.
namespace xsparql::syntax {

// A subject, a predicate and an object.
bool at_triple(Cursor cursor);
// `(s p o):annotation`
bool at_annotated_triple(Cursor cursor);
// The cursor is just after a statement's dot.
bool at_statement_annotation(const Cursor& cursor);
// The cursor is at an operand of a SPARQL expression.
bool at_annotation_constant(const Cursor& cursor);
// Whether a `{` in an annotation opens a set, rather than an XQuery expression.
bool at_annotation_set(Cursor cursor);
// The cursor is just after an object.
bool at_graph_name(const Cursor& cursor);
// The cursor is just after a key of AnQL's ORDERBY, where a triple may start too.
bool at_sort_key(const Cursor& cursor);

}  // namespace xsparql::syntax
