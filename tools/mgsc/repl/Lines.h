// Where the top level's text comes from: a person at a terminal, or a file or pipe.

#pragma once

#include "frontend/VisibleName.h"

#include <functional>
#include <memory>

namespace mgs::repl {

class Lines {
public:
  enum class Event : std::uint8_t { Line, Cancelled, End, Failed };

  virtual ~Lines() = default;

  /// Gives a line, with its end, in any form that a `SourceFile` takes. A failure is explained.
  virtual Event read(std::string &line, bool continuesPhrase) = 0;
};

std::unique_ptr<Lines> plainLines();

/// With prompts, editing, history, and completion of the names in scope.
std::unique_ptr<Lines> editedLines(std::function<std::vector<VisibleName>()> visibleNames);

} // namespace mgs::repl
