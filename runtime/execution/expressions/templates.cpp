#include "runtime/execution/comparison.hpp"
#include "runtime/execution/operand.hpp"
#include "runtime/functions/syntax/rdf_list.hpp"
#include "runtime/model/array.hpp"
#include "runtime/model/atomize.hpp"
#include "runtime/model/vocabulary.hpp"
#include "runtime/sources/graph_value.hpp"
#include "runtime/sources/rdf_syntax.hpp"

namespace xsparql::execution {
namespace {

// Takes what a template's statements and enclosed expressions give.
class GraphReceiver final : public Receiver {
 public:
  GraphReceiver(QuadSink& sink, const StaticContext& statics, Context& context)
      : sink_(sink), statics_(statics), context_(context) {}

  QuadSink* quads() override { return &sink_; }
  Flow item(const Item& item) override {
    if (item.type() == Type::graph) {
      item.object<GraphValue>().replay(sink_);
    } else if (is_textual(item.type())) {
      context_.services().rdf->read_turtle(item.text(), statics_.rdf_prefixes, statics_.rdf_base,
                                           sink_, context_);
    } else {
      throw Error("XPTY0004", "a statement of a template must give graphs, but gives {}",
                  describe(item))
          .hint(
              item.type() == Type::annotation
                  ? "only written triples can be annotated, right after their dot"
                  : "end the inner expression with `construct`, or add a predicate and an object");
    }
    return Flow::more;
  }

 private:
  QuadSink& sink_;
  const StaticContext& statics_;
  Context& context_;
};

// Writes its statements to a receiver that takes them, and else gives them as a graph.
class QuadSource : public Evaluator {
 public:
  Sequence evaluate(Frame& frame) const final {
    const Ref<GraphValue> graph = make<GraphValue>(*frame.context.services().rdf);
    write(frame, *graph);
    return graph->item();
  }
  Flow push(Frame& frame, Receiver& receiver) const final {
    QuadSink* sink = receiver.quads();
    if (sink == nullptr) return Evaluator::push(frame, receiver);
    write(frame, *sink);
    return Flow::more;
  }

 private:
  virtual void write(Frame& frame, QuadSink& sink) const = 0;
};

class GraphConstructor final : public QuadSource {
 public:
  GraphConstructor(const ir::NewGraph& graph, Builder& builder)
      : statics_(*graph.statics), content_(builder.build(graph.content)) {}

 private:
  void write(Frame& frame, QuadSink& sink) const override {
    GraphReceiver receiver(sink, statics_, frame.context);
    located(span(), [&] { content_->push(frame, receiver); });
  }

  const StaticContext& statics_;
  EvaluatorPtr content_;
};

// A template leaves out any other.
bool is_statement(const Quad& quad) {
  return quad.subject.kind != TermKind::literal && quad.predicate.kind == TermKind::iri;
}

// As literals these would be left out, though they show that a statement was misread.
void refuse_misplaced(const Sequence& items, std::string_view position) {
  for (const Item& item : items) {
    if (item.type() == Type::annotation) {
      throw Error("XPTY0004", "an annotation cannot be the {} of a triple", position)
          .hint("put it right after its statement's dot, and start a new line after it");
    }
    if (item.type() == Type::graph) {
      throw Error("XPTY0004", "a graph cannot be the {} of a triple", position)
          .hint("to add its triples, set it apart with a \".\" before and after");
    }
  }
}

// Writes statements that share a graph and an annotation.
class StatementWriter {
 public:
  StatementWriter(QuadSink& sink, Context& context, const Item& graph, Item annotation)
      : sink_(sink),
        context_(context),
        quad_{.graph = view_of(graph), .annotation = std::move(annotation)} {}

  void add_all(const Sequence& subjects, const Sequence& predicates, const Sequence& objects) {
    const Sequence subject_terms = terms(subjects);
    const Sequence predicate_terms = terms(predicates);
    const Sequence object_terms = terms(objects);
    for (const Item& subject : subject_terms) {
      for (const Item& predicate : predicate_terms) {
        for (const Item& object : object_terms) add(subject, view_of(predicate), object);
      }
    }
  }

 private:
  void add(const Item& subject, const TermView& predicate, const Item& object) {
    quad_.subject = view_of(subject);
    quad_.predicate = predicate;
    quad_.object = view_of(object);
    if (is_statement(quad_)) sink_.add(quad_);
  }

  Sequence terms(const Sequence& items) {
    if (items.is_single() && is_term(items.first().type())) return items;
    Sequence all;
    for (const Item& item : items) {
      if (is_rdf_list(item)) {
        all.push_back(add_list(item.object<Array>()));
      } else if (item.type() == Type::array) {
        for (const Sequence& member : item.object<Array>().members()) all.append(terms(member));
      } else {
        all.push_back(to_term(item));
      }
    }
    return all;
  }

  // Returns the list's head.
  Item add_list(const Array& list) {
    const Item nil = iri_item(vocabulary::rdf_nil);
    const auto members = list.members();
    const Item head = members.empty() ? nil : context_.fresh_blank();
    Item cell = head;
    for (const Sequence& member : members) {
      Item rest = &member == &members.back() ? nil : context_.fresh_blank();
      for (const Item& term : terms(member)) add(cell, TermView::iri(vocabulary::rdf_first), term);
      add(cell, TermView::iri(vocabulary::rdf_rest), rest);
      cell = std::move(rest);
    }
    return head;
  }

  QuadSink& sink_;
  Context& context_;
  Quad quad_;
};

// Whether view_as_term() takes it.
inline bool is_one_term(const Sequence& value) {
  const Type type = value.first().type();
  return value.is_single() &&
         (is_term(type) || type == Type::string || type == Type::untyped_atomic);
}

// As view_of(to_term(item)), with no item between.
TermView view_as_term(const Item& item) {
  if (item.type() == Type::iri) return TermView::iri(item.text());
  if (!compares_as_text(item)) return view_of(item);
  return {TermKind::literal, Type::string, item.text(), vocabulary::xsd_string, {}};
}

class StatementConstructor final : public QuadSource {
 public:
  StatementConstructor(const ir::AddStatement& statement, Builder& builder)
      : subject_(statement.subject, builder),
        predicate_(statement.predicate, builder),
        object_(statement.object, builder),
        graph_(builder.build(statement.graph)),
        annotation_(builder.build(statement.annotation)) {}

 private:
  void write(Frame& frame, QuadSink& sink) const override {
    const Lent subjects = subject_.evaluate(frame);
    const Lent predicates = predicate_.evaluate(frame);
    const Lent objects = object_.evaluate(frame);
    if (graph_ || annotation_ || !is_one_term(*subjects) || !is_one_term(*predicates) ||
        !is_one_term(*objects)) {
      return write_all(*subjects, *predicates, *objects, frame, sink);
    }
    const Quad triple{view_as_term(subjects->first()), view_as_term(predicates->first()),
                      view_as_term(objects->first()), default_graph_, Item()};
    if (is_statement(triple)) located(span(), [&] { sink.add(triple); });
  }

  void write_all(const Sequence& subjects, const Sequence& predicates, const Sequence& objects,
                 Frame& frame, QuadSink& sink) const {
    located(span(), [&] {
      refuse_misplaced(subjects, "subject");
      refuse_misplaced(predicates, "predicate");
    });
    if (subjects.empty() || predicates.empty() || objects.empty()) return;
    const Sequence graphs = graph_ ? graph_->evaluate(frame) : Sequence();
    const Sequence annotation = annotation_ ? annotation_->evaluate(frame) : Sequence();
    if (annotation_ && annotation.empty()) return;
    const auto add_to = [&](const Item& graph) {
      StatementWriter(sink, frame.context, graph, annotation.first())
          .add_all(subjects, predicates, objects);
    };
    located(span(), [&] {
      if (graphs.empty()) add_to({});
      for (const Item& graph : graphs) add_to(graph);
    });
  }

  Operand subject_;
  Operand predicate_;
  Operand object_;
  EvaluatorPtr graph_;
  EvaluatorPtr annotation_;
  TermView default_graph_;
};

}  // namespace

EvaluatorPtr build_node(const ir::NewGraph& graph, Builder& builder) {
  return std::make_unique<GraphConstructor>(graph, builder);
}

EvaluatorPtr build_node(const ir::AddStatement& statement, Builder& builder) {
  return std::make_unique<StatementConstructor>(statement, builder);
}

}  // namespace xsparql::execution
