#include <algorithm>
#include <catch2/catch.hpp>
#include <filesystem>

#include "case_file.hpp"
#include "fixtures.hpp"
#include "tests/support/scratch_folder.hpp"

// tests/cases/README.md describes how a page marks its snippets.
namespace xsparql::testing {
namespace {

struct Snippet {
  std::size_t line = 0;
  std::string language;  // Or "run in", for that comment.
  std::vector<std::string> words;
  std::string text;
};

std::vector<Snippet> read_snippets(const std::string& page) {
  std::vector<Snippet> snippets;
  const std::vector<std::string> lines = lines_of(read_file(page));
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].starts_with("<!-- run in ")) {
      const std::vector<std::string> words = words_of(lines[i]);
      snippets.push_back({i + 1, "run in", {words.begin() + 3, words.end() - 1}});
    }
    const std::size_t indent = lines[i].find_first_not_of(' ');
    if (indent == std::string::npos || lines[i].compare(indent, 3, "```") != 0) continue;
    const std::string label = lines[i].substr(indent + 3);
    const std::size_t space = std::min(label.find(' '), label.size());
    Snippet snippet{i + 1, label.substr(0, space), words_of(label.substr(space))};
    while (lines.at(++i) != std::string(indent, ' ') + "```")
      snippet.text += lines[i].substr(std::min(indent, lines[i].size())) + '\n';
    snippets.push_back(std::move(snippet));
  }
  return snippets;
}

// In `wanted`, a line "..." stands for any lines.
bool lines_match(const std::vector<std::string>& lines, const std::vector<std::string>& wanted) {
  // Whether the wanted lines so far can account for just this many lines.
  std::vector<bool> reached(lines.size() + 1);
  reached[0] = true;
  for (const std::string& line : wanted) {
    if (line == "...") {
      std::fill(std::find(reached.begin(), reached.end(), true), reached.end(), true);
      continue;
    }
    for (std::size_t i = lines.size(); i > 0; --i)
      reached[i] = reached[i - 1] && lines[i - 1] == line;
    reached[0] = false;
  }
  return reached.back();
}

void check_excerpt(const std::string& excerpt, const std::string& path) {
  const std::string whole = read_file(path);
  std::size_t from = 0;
  for (std::string line : lines_of(excerpt)) {
    line.erase(0, line.find_first_not_of(' '));
    CAPTURE(line);
    if (from != std::string::npos) from = whole.find(line, from);
    CHECK(from != std::string::npos);
  }
}

// The script, with a server of its own in place of the one on the usual port.
std::string with_server(std::string script, const std::string& data) {
  const std::string usual = "127.0.0.1:7070";
  for (std::size_t at = script.find(usual); at != std::string::npos; at = script.find(usual))
    script.replace(at, usual.size(), "${address}");
  return "coproc { exec xsparql serve --port 0 --data " + data + R"sh(; }
    trap "kill $COPROC_PID" EXIT
    read -r line <&"${COPROC[0]}"
    [[ $line =~ 127.0.0.1:[0-9]+ ]]
    address=${BASH_REMATCH[0]}
  )sh" + script;
}

class PageRun {
 public:
  PageRun() {
    move_to("examples");
    folder_ = ".";
  }

  // `result` is the block of output or error that follows, if one does.
  void take(const Snippet& snippet, const Snippet* result) {
    const std::string& language = snippet.language;
    const std::string mark = snippet.words.empty() ? "" : snippet.words[0];
    if (language == "run in") {
      move_to(mark);
      const auto& words = snippet.words;
      arguments_.assign(words.size() > 2 ? words.begin() + 2 : words.end(), words.end());
    } else if (mark.starts_with("serving=")) {
      check_result(run_shell(with_server(snippet.text, mark.substr(mark.find('=') + 1))), result);
    } else if (!mark.empty()) {
      CHECK(result == nullptr);
      take_marked(mark, snippet.text);
    } else if (language == "sh") {
      check_result(run_shell(snippet.text), result);
    } else if (language == "xsparql" || language == "xquery" || language == "sparql" ||
               language == "update") {
      std::vector<std::string> arguments = arguments_;
      arguments.insert(arguments.end(), {"--lang", language});
      check_result(run_xsparql(arguments, scratch_.path(folder_), snippet.text), result);
      arguments.emplace_back("--no-optimize");
      check_result(run_xsparql(arguments, scratch_.path(folder_), snippet.text), result);
    } else {
      FAIL_CHECK("nothing runs this block");
    }
  }

 private:
  void move_to(const std::string& folder) {
    folder_ = folder;
    if (scratch_.has(folder)) return;
    std::filesystem::create_directories(scratch_.path(folder));
    std::filesystem::copy(folder, scratch_.path(folder), std::filesystem::copy_options::recursive);
  }

  Outcome run_shell(const std::string& script) const {
    const std::string programs = std::filesystem::path(XSPARQL_PROGRAM).parent_path();
    return run_command({"bash", "-ec", "PATH=$0:$PATH\n" + script, programs},
                       scratch_.path(folder_));
  }

  void take_marked(const std::string& mark, const std::string& text) const {
    const std::string name = mark.substr(mark.find('=') + 1);
    if (mark.starts_with("file=")) {
      scratch_.write(folder_ + '/' + name, text);
    } else if (mark.starts_with("from=")) {
      check_excerpt(text, name);
    } else {
      CHECK(mark == "untested");
    }
  }

  static void check_result(const Outcome& outcome, const Snippet* result) {
    CAPTURE(outcome.output, outcome.errors);
    const bool fails = result != nullptr && result->language == "error";
    CHECK((outcome.status != 0) == fails);
    if (fails) {
      for (const std::string& line : lines_of(result->text))
        CHECK_THAT(outcome.errors, Catch::Contains(line));
    } else if (result != nullptr) {
      CHECK(lines_match(lines_of(outcome.output), lines_of(result->text)));
    }
    if (!fails) CHECK(outcome.errors.find("warning") == std::string::npos);
  }

  ScratchFolder scratch_;
  std::string folder_;
  std::vector<std::string> arguments_;
};

void check_page(const std::string& page) {
  const std::vector<Snippet> snippets = read_snippets(page);
  PageRun run;
  for (std::size_t i = 0; i < snippets.size(); ++i) {
    const Snippet& snippet = snippets[i];
    INFO(page << ':' << snippet.line);
    const bool has_result = i + 1 < snippets.size() && (snippets[i + 1].language == "output" ||
                                                        snippets[i + 1].language == "error");
    run.take(snippet, has_result ? &snippets[++i] : nullptr);
  }
}

std::vector<std::string> manual_pages() {
  std::vector<std::string> pages = files_under("docs", ".md");
  for (std::string& page : files_under("examples", ".md")) pages.push_back(std::move(page));
  pages.emplace_back("README.md");
  return pages;
}

// The name by which GitHub links to a heading.
std::string anchor_of(const std::string& heading) {
  std::string anchor;
  for (const unsigned char c : heading.substr(heading.find(' ') + 1)) {
    if (std::isalnum(c) != 0 || c == '-' || c == '_') anchor += static_cast<char>(std::tolower(c));
    if (c == ' ') anchor += '-';
  }
  return anchor;
}

bool leads_somewhere(const std::string& link, const std::filesystem::path& page) {
  const std::size_t hash = link.find('#');
  const std::filesystem::path target = hash == 0 ? page : page.parent_path() / link.substr(0, hash);
  if (!std::filesystem::exists(target)) return false;
  if (hash == std::string::npos) return true;
  const std::vector<std::string> lines = lines_of(read_file(target));
  return std::any_of(lines.begin(), lines.end(), [&](const std::string& line) {
    return line.starts_with('#') && anchor_of(line) == link.substr(hash + 1);
  });
}

}  // namespace

TEST_CASE("the manual's snippets give the output that it shows") {
  for (const std::string& page : manual_pages()) check_page(page);
}

TEST_CASE("the manual's links lead somewhere") {
  for (const std::string& page : manual_pages()) {
    const std::string text = read_file(page);
    for (std::size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
      const std::string link = text.substr(at + 2, text.find(')', at) - at - 2);
      CAPTURE(page, link);
      if (link.find_first_of(" :$") == std::string::npos) CHECK(leads_somewhere(link, page));
    }
  }
}

}  // namespace xsparql::testing
