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
    if (!file.isPrelude())
      rule += " " + escapeForMake(file.name());
  return rule + "\n";
}

bool sparesSources(const Program &program,
                   std::initializer_list<std::optional<std::string>> outputs) {
  for (const SourceFile &file : program.files)
    for (const std::optional<std::string> &output : outputs)
      if (output && !file.isPrelude() && llvm::sys::fs::equivalent(*output, file.name())) {
        complain("the output would overwrite the source " + file.name());
        return false;
      }
  return true;
}

} // namespace mgs
