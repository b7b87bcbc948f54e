#include "Dependencies.h"

#include "Files.h"

#include "frontend/Lexer.h"

#include <fmt/core.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <filesystem>

namespace mgs {
namespace {

/// The character, if any, that Make would take for syntax, and for which it has no dependable
/// escape.
std::optional<char> findUnescapable(llvm::StringRef path) {
  for (const char c : path)
    if ((c >= 0 && c < ' ') || llvm::StringRef(";=|\\").contains(c))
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

std::string fileBehind(const std::string &output) {
  return output == standardStream ? "/dev/stdout" : output;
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

bool sparesSources(const Program &program,
                   std::initializer_list<std::optional<std::string>> outputs) {
  namespace fs = llvm::sys::fs;
  for (const SourceFile &file : program.files) {
    const std::string path = file.name() == standardInputName ? "/dev/stdin" : file.name();
    // A terminal is both read and written, and none the worse for it.
    if (file.isPrelude() || !fs::is_regular_file(path))
      continue;
    for (const std::optional<std::string> &output : outputs)
      if (output && fs::equivalent(fileBehind(*output), path)) {
        complain("the output would overwrite the source " + file.name() + "; name another with -o");
        return false;
      }
  }
  return true;
}

bool areDistinct(const std::string &output, const std::string &depfile) {
  namespace fs = std::filesystem;
  std::error_code unreachable;
  auto resolve = [&](const std::string &path) {
    return fs::weakly_canonical(fs::absolute(fileBehind(path), unreachable), unreachable);
  };
  const fs::path result = resolve(output);
  // Writing will say what is wrong with a path that cannot be resolved.
  if (result.empty() || result != resolve(depfile))
    return true;
  complain("-o and --depfile name the same file, " + output);
  return false;
}

} // namespace mgs
