#pragma once

#include "runtime/functions/mappings/unmatched_names.hpp"
#include "runtime/model/tree.hpp"

namespace xsparql {

// Finds out whether the names in a triples map's XPath are those of its document. It follows the
// plain steps that a path starts with, and takes every predicate to hold.
class XmlNameCheck {
 public:
  XmlNameCheck(SourceUse use, const Namespaces& namespaces);

  // Costs next to nothing once each reference has matched. It keeps no node.
  void see_record(Node record);
  // After the records of a document, or of a part of it.
  void see_document(Node document);
  // After the last part. It throws or warns, as PathWatch does.
  void report(Context& context) const;

 private:
  struct Step {
    std::string written;  // Empty for `*`.
    NodeKind kind = NodeKind::element;
    bool descends = false;
    std::optional<std::string> uri;  // None for any.
    std::string local;
  };
  struct Path {
    Path(std::string_view text, const Namespaces& namespaces);
    bool add_step(std::string_view text, bool descends, const Namespaces& namespaces);
    void try_on(Node node);
    void note_miss(std::size_t step, std::span<const Node> candidates);

    std::size_t levels_up = 0;
    std::vector<Step> steps;
    // Where it last started, as many records have the same parent.
    std::optional<std::pair<std::uint64_t, std::uint32_t>> last_start;
    PathWatch watch;
  };

  void look_for_hidden_name(Node document);

  SourceUse use_;
  Path iterator_;
  std::vector<Path> references_;
  bool has_records_ = false;
  std::string default_namespace_;  // The mapping's.
  // The names that the iterator has with no prefix, in whatever part of it.
  std::set<std::string, std::less<>> bare_names_;
  Name hidden_name_;  // An element that has one of them, but in another default namespace.
};

}  // namespace xsparql
