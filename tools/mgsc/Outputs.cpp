#include "Outputs.h"

#include "Files.h"

#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <filesystem>

namespace mgs {
namespace {

std::string fileBehind(const std::string &output) {
  return output == standardStream ? "/dev/stdout" : output;
}

bool sparesSources(const std::string &output, const Program &program) {
  namespace fs = llvm::sys::fs;
  return std::ranges::all_of(program.files, [&](const SourceFile &file) {
    const std::string path = file.name() == standardInputName ? "/dev/stdin" : file.name();
    // A terminal is both read and written, and none the worse for it.
    if (!file.isPrelude() && fs::is_regular_file(path) &&
        fs::equivalent(fileBehind(output), path)) {
      complain("the output would overwrite the source " + file.name() + "; name another with -o");
      return false;
    }
    return true;
  });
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

} // namespace

std::optional<std::string> chooseOutput(const Options &options) {
  const bool isObject = options.emit == Options::Emit::Object;
  const bool isBinary = isObject || options.emit == Options::Emit::Executable;
  if (options.output || !isBinary || options.command != Options::Command::Compile)
    return options.output.value_or(std::string(standardStream));
  if (options.input == standardStream)
    return isObject ? "a.o" : "a.out";
  // Cutting off any other ending could give the name of a source, as with `model.mgs.bak`.
  llvm::StringRef stem = llvm::sys::path::filename(options.input);
  if (stem.consume_back(".mgs") && !stem.empty() && !stem.ends_with(".mgs"))
    return (stem == llvm::StringRef(standardStream) ? "./" : "") + stem.str() +
           (isObject ? ".o" : "");
  complain("the output cannot safely be named after " + options.input + "; name it with -o");
  return std::nullopt;
}

bool isSafeToWrite(const std::string &output, const std::optional<std::string> &depfile,
                   const Program &program) {
  return sparesSources(output, program) &&
         (!depfile || (sparesSources(*depfile, program) && areDistinct(output, *depfile)));
}

} // namespace mgs
