#include "repl/Lines.h"

#include "Files.h"

#include "frontend/Lexer.h"

#include "runtime/Streams.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/LineEditor/LineEditor.h>

#include <clocale>
#include <csignal>
#include <cstring>

namespace mgs::repl {
namespace {

class PlainLines : public Lines {
public:
  Event read(std::string &line, bool /*continuesPhrase*/) override {
    line = utf16Mark;
    for (char byte = 0; !isWhole(line) && line.size() <= maxSourceBytes &&
                        runtime::readBlock(stdin, {&byte, 1}) == 1;) {
      line += byte;
      if (line == littleEndianMark || line == bigEndianMark)
        utf16Mark = line;
    }
    if (!std::ferror(stdin))
      return line == utf16Mark ? Event::End : Event::Line;
    complain(std::string("cannot read standard input: ") + std::strerror(errno));
    return Event::Failed;
  }

private:
  static constexpr std::string_view littleEndianMark = "\xff\xfe", bigEndianMark = "\xfe\xff";

  bool isWhole(std::string_view line) const {
    using namespace std::string_view_literals;
    if (utf16Mark.empty())
      return line.ends_with('\n');
    return line.size() % 2 == 0 && line.ends_with(utf16Mark == bigEndianMark ? "\0\n"sv : "\n\0"sv);
  }

  /// Once seen, it starts every line, so that each can be decoded alone.
  std::string utf16Mark;
};

volatile std::sig_atomic_t wasInterrupted = 0;

/// LLVM's line editor is a thin layer over libedit.
class EditedLines : public Lines {
public:
  explicit EditedLines(std::function<std::vector<VisibleName>()> visibleNames)
      : visibleNames(std::move(visibleNames)) {
    editor.setListCompleter(
        [this](llvm::StringRef line, std::size_t cursor) { return complete(line, cursor); });
  }

  Event read(std::string &line, bool continuesPhrase) override {
    editor.setPrompt(continuesPhrase ? "  " : "# ");
    // Without SA_RESTART, so that Ctrl-C ends the editor's wait.
    struct sigaction notice{}, before{};
    notice.sa_handler = [](int) { wasInterrupted = 1; };
    wasInterrupted = 0;
    sigaction(SIGINT, &notice, &before);
    const std::optional<std::string> typed = editor.readLine();
    sigaction(SIGINT, &before, nullptr);
    if (!typed) {
      writeFile(standardStream, "\n");
      return wasInterrupted ? Event::Cancelled : Event::End;
    }
    editor.saveHistory();
    line = *typed + "\n";
    return Event::Line;
  }

private:
  std::vector<llvm::LineEditor::Completion> complete(llvm::StringRef line,
                                                     std::size_t cursor) const {
    line = line.take_front(cursor);
    std::size_t start = line.size();
    while (start > 0 && continuesName(line[start - 1]))
      --start;
    const llvm::StringRef word = line.drop_front(start);
    // A tab that follows no word is indentation, as in pasted text.
    if (word.empty())
      return {{"  ", ""}};
    std::vector<std::string> names;
    for (VisibleName &name : visibleNames())
      if (name.text.starts_with(word))
        names.push_back(std::move(name.text));
    llvm::sort(names);
    std::vector<llvm::LineEditor::Completion> completions;
    for (const std::string &name : llvm::make_range(names.begin(), llvm::unique(names)))
      completions.emplace_back(name.substr(word.size()), name);
    return completions;
  }

  std::function<std::vector<VisibleName>()> visibleNames;
  llvm::LineEditor editor{"mgsc"};
};

} // namespace

std::unique_ptr<Lines> plainLines() { return std::make_unique<PlainLines>(); }

std::unique_ptr<Lines> editedLines(std::function<std::vector<VisibleName>()> visibleNames) {
  // Source is UTF-8 in any locale, and libedit drops what its own locale cannot decode.
  std::setlocale(LC_CTYPE, "C.UTF-8");
  return std::make_unique<EditedLines>(std::move(visibleNames));
}

} // namespace mgs::repl
