#pragma once

#include "frontend/Diagnostics.h"
#include "frontend/Syntax.h"

namespace mgs {

/// Without `;;`, an expression is read as more arguments for the end of the phrase before it, and
/// the error that follows is puzzling. Adds the explanation to the latest error if it may apply.
inline void explainMissingSeparator(const Phrase &phrase, Diagnostics &diagnostics) {
  if (!phrase.suspectedBreak)
    return;
  // Any other advice rests on the misreading.
  diagnostics.latest().hints.clear();
  diagnostics.latest()
      .note(*phrase.suspectedBreak, "this is read as continuing the line before")
      .hint("if it starts a new phrase, write `;;` before it");
}

/// The misreading may be well typed, and then the expression would vanish without a word.
inline void warnOfMissingSeparator(const Phrase &phrase, Diagnostics &diagnostics) {
  static constexpr DiagnosticKind UnindentedArgument{
      Severity::Warning, "unindented-argument", "this is read as an argument for the line before"};
  if (phrase.suspectedBreak && phrase.suspectedBreak->column == phrase.location.column)
    diagnostics.report(UnindentedArgument, *phrase.suspectedBreak)
        .hint("if it starts a new phrase, write `;;` before it; if not, indent it");
}

} // namespace mgs
