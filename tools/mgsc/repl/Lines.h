// Where the top level's text comes from: a person at a terminal, or a file or pipe.

#pragma once

#include "frontend/VisibleName.h"

#include <functional>
#include <memory>

namespace mgs::repl {

class Lines {
public:
  enum class Event : std::uint8_t { Line, Cancelled, End };

  virtual ~Lines() = default;

  /// Appends a line, with its end, to the text of an unfinished phrase.
  virtual Event read(std::string &text, bool continuesPhrase) = 0;
};

std::unique_ptr<Lines> plainLines();

/// With prompts, editing, history, and completion of the names in scope.
std::unique_ptr<Lines> editedLines(std::function<std::vector<VisibleName>()> visibleNames);

} // namespace mgs::repl
