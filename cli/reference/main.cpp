// Writes the man page and the shells' completions, from the options that the program really has.
//
// usage: xsparql_reference OUTPUT_FOLDER

#include <fstream>
#include <iostream>

#include "../help.hpp"
#include "xsparql/front_end.hpp"
#include "xsparql/xsparql.hpp"

namespace xsparql::cli {
namespace {

std::string joined(const std::vector<std::string>& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) text.append(text.empty() ? "" : separator).append(word);
  return text;
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    switch (c) {
      case '\\': escaped += "\\e"; break;
      case '-': escaped += "\\-"; break;
      case '\'': escaped += "\\(aq"; break;
      case '`': escaped += "\\(ga"; break;
      default: escaped += c;
    }
  }
  return escaped;
}

void write_roff_entry(std::string_view term, std::string_view value, std::string_view text,
                      std::ostream& page) {
  page << ".TP\n\\fB" << roff(term) << "\\fR \\fI" << roff(value) << "\\fR\n" << roff(text) << '\n';
}

void write_man_page(std::ostream& page) {
  page << R"(.TH XSPARQL 1 "" "xsparql )" << version() << "\"\n.nh\n.ad l\n.SH NAME\nxsparql \\- "
       << purpose << R"(
.SH SYNOPSIS
.B xsparql
[\fICOMMAND\fR] [\fIFILE\fR...] [\fIname\fR=\fIvalue\fR ...] [\fIOPTIONS\fR]
.SH DESCRIPTION
Runs XSPARQL, which is XQuery 3.1 with SQL and SPARQL clauses, and also plain XQuery, SPARQL 1.1
and mappings. A file's extension tells its language.
\fIname\fR=\fIvalue\fR gives an external variable its value.
.SH COMMANDS
)";
  for (const auto& [name, arguments, summary] : command_help())
    write_roff_entry(name, arguments, summary, page);
  page << ".SH OPTIONS\n";
  std::string group = "Options";
  for (const OptionHelp& option : option_help()) {
    if (option.group != group) page << ".SS " << option.group << '\n';
    group = option.group;
    write_roff_entry(joined(option.names, ", "), option.value, option.summary, page);
  }
  page << ".SH EXAMPLES\nThe files are in \\fIexamples/pizza\\fR, beside the manual.\n";
  for (const auto& [summary, command] : example_help())
    page << ".TP\n" << roff(summary) << "\n.B " << roff(command) << '\n';
  page << R"(.SH ENVIRONMENT
.TP
.B XSPARQL_DB
The default database, unless \fB\-\-db\fR gives one.
.TP
.BR XSPARQL_HTTP_HOST ", " XSPARQL_HTTP_USER ", " XSPARQL_HTTP_PASSWORD ", " XSPARQL_HTTP_TOKEN
Credentials for one HTTP host. \fI~/.netrc\fR is read too.
.SH EXIT STATUS
0 for success, 1 for a failure in the program, its data or its environment, and 2 for wrong usage.
.SH SEE ALSO
The manual and the examples are in \fI/usr/share/doc/xsparql\fR, or in \fIshare/doc/xsparql\fR
under the prefix of the installation. Start with \fIdocs/tutorial.md\fR.
)";
}

bool takes_file(const OptionHelp& option) {
  return option.value.ends_with("FILE") || option.value.ends_with("PATH") ||
         option.names.back() == "--db";
}

std::string bash_reply(const OptionHelp& option) {
  const std::vector<std::string> choices = choices_for(option.names.back());
  if (!choices.empty()) return "words='" + joined(choices, " ") + "'";
  if (option.value == "DIR") return "compopt -o dirnames; return";
  return takes_file(option) ? "compopt -o default; return" : "return";
}

void write_bash_completion(std::ostream& script) {
  script << "# shellcheck shell=bash\n_xsparql() {\n  local words=\n  COMPREPLY=()\n  case $3 in\n";
  std::vector<std::string> names;
  for (const OptionHelp& option : option_help()) {
    names.push_back(option.names.back());
    if (!option.value.empty())
      script << "    " << joined(option.names, " | ") << ") " << bash_reply(option) << " ;;\n";
  }
  script << "    *)\n      if [[ $2 == -* ]]; then\n        words='" << joined(names, " ")
         << "'\n      elif [[ $COMP_CWORD != 1 ]]; then\n        compopt -o default; return\n"
            "      else\n        words='";
  for (const CommandHelp& command : command_help()) script << command.name << ' ';
  script << R"sh('
        compopt -o filenames
        mapfile -t COMPREPLY < <(compgen -f -- "$2")
      fi ;;
  esac
  mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$words" -- "$2")
}
complete -F _xsparql xsparql
)sh";
}

// For inside '...[ ]'.
std::string zsh_text(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '[' || c == ']' || c == ':') escaped += '\\';
    escaped += c == '\'' ? std::string("'\\''") : std::string(1, c);
  }
  return escaped;
}

std::string zsh_action(const OptionHelp& option) {
  const std::vector<std::string> choices = choices_for(option.names.back());
  if (!choices.empty()) return '(' + joined(choices, " ") + ')';
  if (option.value == "DIR") return "_files -/";
  return takes_file(option) ? "_files" : " ";
}

void write_zsh_completion(std::ostream& script) {
  script << "#compdef xsparql\n_arguments \\\n";
  for (const OptionHelp& option : option_help()) {
    for (const std::string& name : option.names) {
      script << "  '*" << name << '[' << zsh_text(option.summary) << ']';
      if (!option.value.empty())
        script << ':' << zsh_text(option.value) << ':' << zsh_action(option);
      script << "' \\\n";
    }
  }
  script << "  '1: :{_alternative \"commands:command:(";
  for (const CommandHelp& command : command_help()) script << command.name << ' ';
  script << ")\" files:file:_files}' \\\n  '*:file:_files'\n";
}

bool write_file(const std::string& path, void (*write)(std::ostream&)) {
  std::ofstream file(path);
  write(file);
  file.close();
  if (!file) std::cerr << "cannot write " << path << '\n';
  return file.good();
}

}  // namespace
}  // namespace xsparql::cli

int main(int argc, char** argv) {
  namespace cli = xsparql::cli;
  const std::string folder = argc > 1 ? argv[1] : ".";
  const bool is_written = cli::write_file(folder + "/xsparql.1", cli::write_man_page) &&
                          cli::write_file(folder + "/xsparql.bash", cli::write_bash_completion) &&
                          cli::write_file(folder + "/_xsparql", cli::write_zsh_completion);
  return is_written ? 0 : 1;
}
