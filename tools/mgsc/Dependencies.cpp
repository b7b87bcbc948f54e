#include "Dependencies.h"

#include "Files.h"

#include <llvm/Support/FileSystem.h>

namespace mgs {
namespace {

std::string escapeForMake(std::string_view path) {
  std::string escaped;
  for (const char c : path) {
    if (c == '$')
      escaped += '$';
    else if (c == ' ' || c == '#' || c == ':')
      escaped += '\\';
    escaped += c;
  }
  return escaped;
}

} // namespace

std::string makeRule(const std::string &target, const Program &program) {
  std::string rule = escapeForMake(target) + ":";
  for (const SourceFile &file : program.files)
    if (!file.isPrelude() && file.name() != standardInputName)
      rule += " " + escapeForMake(file.name());
  return rule + "\n";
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
      if (output && fs::equivalent(*output, path)) {
        complain("the output would overwrite the source " + file.name() + "; name another with -o");
        return false;
      }
  }
  return true;
}

} // namespace mgs
