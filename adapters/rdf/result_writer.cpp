#include "adapters/rdf/result_writer.hpp"

#include "adapters/rdf/byte_set.hpp"
#include "adapters/rdf/results/row_writer.hpp"
#include "adapters/rdf/spelling.hpp"
#include "adapters/rdf/unfit_format.hpp"

namespace xsparql::rdf {
namespace {

using Variables = std::span<const std::string>;

constexpr std::string_view srx_start =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
    "<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";

std::string_view result_kind(const TermView& term) {
  return term.kind == TermKind::iri ? "uri" : term.kind == TermKind::blank ? "bnode" : "literal";
}

bool shows_datatype(const TermView& term) {
  return term.kind == TermKind::literal && term.type != Type::string && term.language.empty();
}

// The head waits for the first row, so that a query that fails at once has written nothing.
class TextRowWriter : public RowWriter {
 public:
  explicit TextRowWriter(Output& output) : output_(output) {}

 protected:
  std::string& text() { return text_; }
  void send(std::string_view end) {
    output_.write(text_ += end);
    text_.clear();
  }

 private:
  Output& output_;
  std::string text_;
};

class SrxWriter final : public TextRowWriter {
 public:
  SrxWriter(Variables variables, Output& output) : TextRowWriter(output) {
    text().append(srx_start).append("  <head>\n");
    for (const std::string& variable : variables) {
      append_xml_attribute(names_.emplace_back(), variable);
      text().append("    <variable name=\"").append(names_.back()).append("\"/>\n");
    }
    text() += "  </head>\n  <results>\n";
  }

  void finish() override { send("  </results>\n</sparql>\n"); }

 private:
  void write_row(std::span<const TermView> row) override {
    text() += "    <result>\n";
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i].kind == TermKind::none) continue;
      text().append("      <binding name=\"").append(names_[i]).append("\">");
      spelling_xml([&] { write_term(row[i]); });
      text() += "</binding>\n";
    }
    send("    </result>\n");
  }

  void write_term(const TermView& term) {
    std::string& out = (text() += '<') += result_kind(term);
    if (!term.language.empty() || shows_datatype(term)) {
      out += term.language.empty() ? " datatype=\"" : " xml:lang=\"";
      append_xml_attribute(out, term.language.empty() ? term.datatype : term.language);
      out += '"';
    }
    append_xml_text(out += '>', term.text);
    out.append("</").append(result_kind(term)) += '>';
  }

  std::vector<std::string> names_;  // Escaped.
};

class SrjWriter final : public TextRowWriter {
 public:
  SrjWriter(Variables variables, Output& output) : TextRowWriter(output) {
    text() = "{\n  \"head\": { \"vars\": [";
    for (const std::string& variable : variables) {
      if (!names_.empty()) text() += ", ";
      append_quoted(names_.emplace_back(), variable);
      text() += names_.back();
    }
    text() += "] },\n  \"results\": { \"bindings\": [";
  }

  void finish() override { send("\n  ] }\n}\n"); }

 private:
  void write_row(std::span<const TermView> row) override {
    text() += std::exchange(has_rows_, true) ? ",\n    {" : "\n    {";
    std::string_view separator = " ";
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i].kind == TermKind::none) continue;
      text().append(std::exchange(separator, ",\n      ")).append(names_[i]);
      write_term(row[i]);
    }
    send(" }");
  }

  void write_term(const TermView& term) {
    std::string& out = text().append(R"(: { "type": ")").append(result_kind(term));
    append_quoted(out += R"(", "value": )", term.text);
    if (!term.language.empty()) append_quoted(out += R"(, "xml:lang": )", term.language);
    if (shows_datatype(term)) append_quoted(out += R"(, "datatype": )", term.datatype);
    out += " }";
  }

  std::vector<std::string> names_;  // Quoted.
  bool has_rows_ = false;
};

class CsvWriter final : public TextRowWriter {
 public:
  CsvWriter(Variables variables, Output& output) : TextRowWriter(output) {
    for (const std::string& variable : variables) {
      if (&variable != variables.data()) text() += ',';
      write_field(variable);
    }
    text() += "\r\n";
  }

  void finish() override { send(""); }

 private:
  void write_row(std::span<const TermView> row) override {
    for (const TermView& term : row) {
      if (&term != row.data()) text() += ',';
      if (term.kind == TermKind::blank) text() += "_:";
      write_field(term.text);
    }
    // Readers skip an empty line, and would lose the row.
    send(row.size() == 1 && row[0].text.empty() ? "\"\"\r\n" : "\r\n");
  }

  void write_field(std::string_view field) {
    constexpr ByteSet specials("\",\n\r");
    constexpr ByteSet quote("\"");
    if (specials.find(field) == field.size()) {
      text() += field;
      return;
    }
    quote.append_escaping(text() += '"', field, [&](std::size_t) { text() += "\"\""; });
    text() += '"';
  }
};

class TsvWriter final : public TextRowWriter {
 public:
  TsvWriter(Variables variables, Output& output) : TextRowWriter(output) {
    for (const std::string& variable : variables) {
      text().append(text().empty() ? "?" : "\t?").append(variable);
    }
    text() += '\n';
  }

  void finish() override { send(""); }

 private:
  void write_row(std::span<const TermView> row) override {
    for (const TermView& term : row) {
      if (&term != row.data()) text() += '\t';
      if (term.kind == TermKind::iri) {
        append_iri(text(), term.text);
      } else if (term.kind == TermKind::blank) {
        text().append("_:").append(term.text);
      } else if (is_bare_literal(term)) {
        text() += term.text;
      } else if (term.kind == TermKind::literal) {
        append_literal(text(), term);
      }
    }
    send("\n");
  }
};

}  // namespace

std::unique_ptr<SolutionWriter> make_solution_writer(ResultFormat format, Variables variables,
                                                     const Namespaces& prefixes, Output& output) {
  switch (format) {
    case ResultFormat::srx: return std::make_unique<SrxWriter>(variables, output);
    case ResultFormat::srj: return std::make_unique<SrjWriter>(variables, output);
    case ResultFormat::csv: return std::make_unique<CsvWriter>(variables, output);
    case ResultFormat::tsv: return std::make_unique<TsvWriter>(variables, output);
    case ResultFormat::table: break;
  }
  return make_table_writer(variables, prefixes, output);
}

void write_boolean(ResultFormat format, bool answer, Output& output) {
  const std::string word = answer ? "true" : "false";
  if (format == ResultFormat::srx) {
    output.write(srx_start);
    output.write("  <head/>\n  <boolean>" + word + "</boolean>\n</sparql>\n");
  } else if (format == ResultFormat::srj) {
    output.write(R"({ "head": {}, "boolean": )" + word + " }\n");
  } else {
    output.write(word + (format == ResultFormat::csv ? "\r\n" : "\n"));
  }
}

}  // namespace xsparql::rdf
