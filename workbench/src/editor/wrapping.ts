import { type Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

const deepest = 24;

function indents({ state, viewport }: EditorView): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (let at = viewport.from; at <= viewport.to; ) {
    const { from, to, text } = state.doc.lineAt(at);
    const indent = Math.min(deepest, text.slice(0, deepest).search(/[^ ]|$/) + 2);
    marks.add(from, from, Decoration.line({ attributes: { style: `--indent:${indent}ch` } }));
    at = to + 1;
  }
  return marks.finish();
}

/** The rest of a long line hangs under its start, so that the nesting stays readable. */
export const wrapping: Extension = [EditorView.lineWrapping, EditorView.decorations.of(indents)];
