// The driver: takes one file through the stages that the command line asks for.

#include "Files.h"
#include "LargeStack.h"
#include "Options.h"

#include "frontend/Frontend.h"
#include "frontend/SyntaxPrinter.h"
#include "types/TypeCheck.h"
#include "types/TypePrinter.h"

namespace mgs {
namespace {

ExitStatus emit(const Options &options, std::string_view text) {
  return writeText(options.output, text) ? Success : CompileFailure;
}

int compile(const Options &options) {
  const std::optional<std::string> source = readSource(options.input);
  if (!source)
    return CompileFailure;

  Diagnostics diagnostics(options.warningsAreErrors);
  const std::unique_ptr<Program> program = parseProgram(options.input, *source, diagnostics);
  if (options.emit == Options::Emit::Ast) {
    diagnostics.flush(stderr);
    return diagnostics.hasErrors() ? CompileFailure : emit(options, printSyntax(*program));
  }

  const std::unique_ptr<TypedProgram> types = checkTypes(*program, diagnostics);
  diagnostics.flush(stderr);
  if (diagnostics.hasErrors())
    return CompileFailure;
  if (options.command == Options::Command::Check)
    return emit(options, printSignatures(*program, *types));

  fmt::print(stderr, "mgsc: error: this build has no back end; use `check` or `--emit=ast`\n");
  return CompileFailure;
}

} // namespace
} // namespace mgs

int main(int argc, char **argv) {
  const auto parsed = mgs::parseCommandLine(argc, argv);
  if (const auto *status = std::get_if<mgs::ExitStatus>(&parsed))
    return *status;
  return mgs::runOnLargeStack([&] { return mgs::compile(std::get<mgs::Options>(parsed)); });
}
