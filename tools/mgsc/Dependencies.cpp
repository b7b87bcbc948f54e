#include "Dependencies.h"

#include "Files.h"

#include "frontend/Lexer.h"
#include "runtime/Characters.h"

#include <fmt/core.h>
#include <llvm/Support/Path.h>

namespace mgs {
namespace {

/// The character, if any, that Make would take for syntax, and for which it has no dependable
/// escape.
std::optional<char> findUnescapable(llvm::StringRef path) {
  for (const char c : path)
    if (runtime::isControl(c) || llvm::StringRef(";=|\\").contains(c))
      return c;
  if (llvm::sys::path::remove_leading_dotslash(path).starts_with("~"))
    return '~';
  // These end a member of an archive, and a group of targets.
  if (path.ends_with(")") || path.ends_with("&"))
    return path.back();
  return std::nullopt;
}

std::optional<std::string> escapeForMake(std::string_view path, bool isTarget) {
  if (const std::optional<char> culprit = findUnescapable(path)) {
    complain(fmt::format("--depfile: Make cannot take the {} in {}; rename it",
                         quoteString({&*culprit, 1}), quoteString(path)));
    return std::nullopt;
  }
  std::string escaped;
  for (const char c : path) {
    if (c == '$')
      escaped += '$';
    else if (llvm::StringRef(" #:*?[").contains(c) || (isTarget && c == '%'))
      escaped += '\\';
    escaped += c;
  }
  return escaped;
}

} // namespace

std::optional<std::string> makeRule(const std::string &target, const Program &program) {
  std::optional<std::string> rule = escapeForMake(target, /*isTarget=*/true);
  if (!rule)
    return std::nullopt;
  *rule += ":";
  for (const SourceFile &file : program.files) {
    if (file.isPrelude() || file.name() == standardInputName)
      continue;
    const std::optional<std::string> source = escapeForMake(file.name(), /*isTarget=*/false);
    if (!source)
      return std::nullopt;
    *rule += " " + *source;
  }
  return *rule + "\n";
}

} // namespace mgs
