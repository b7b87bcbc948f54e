#include "Compile.h"

#include "Dependencies.h"
#include "Files.h"
#include "Link.h"

#include "codegen/Backend.h"
#include "frontend/Frontend.h"
#include "frontend/SyntaxPrinter.h"
#include "ir/CheckShapes.h"
#include "ir/Monomorphise.h"
#include "ir/Pipeline.h"
#include "ir/Printer.h"
#include "ir/Verifier.h"
#include "types/TypeCheck.h"
#include "types/TypePrinter.h"

#include <llvm/ADT/ScopeExit.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <chrono>

namespace mgs {
namespace {

using Emit = Options::Emit;
using Format = codegen::Backend::Format;

class Compilation {
public:
  explicit Compilation(const Options &options)
      : options(options), diagnostics(options.warningsAreErrors) {}

  ExitStatus run() {
    auto backend = codegen::Backend::create(options.cpu, options.optimize);
    if (!backend) {
      complain("--cpu: " + toString(backend.takeError()));
      return BadCommandLine;
    }
    if (output() && llvm::sys::fs::equivalent(*output(), options.input)) {
      complain("the output would overwrite the source " + options.input + "; name another with -o");
      return BadCommandLine;
    }
    return succeeds(**backend) ? Success : CompileFailure;
  }

private:
  bool succeeds(codegen::Backend &backend) {
    const std::optional<std::string> source = readSource(options.input);
    if (!source)
      return false;
    auto program =
        timed("parse", [&] { return parseProgram(options.input, *source, diagnostics); });
    if (!sparesSources(*program, {output(), options.depfile}) ||
        (options.depfile && !writeFile(options.depfile, makeRule(*output(), *program))))
      return false;
    if (options.emit == Emit::Ast)
      return isClean() && writeFile(output(), printSyntax(*program));

    auto types = timed("types", [&] { return checkTypes(*program, diagnostics); });
    std::unique_ptr<ir::Module> module;
    if (!diagnostics.hasErrors())
      module =
          timed("monomorphise", [&] { return ir::monomorphise(*program, *types, diagnostics); });
    if (module)
      timed("check-shapes", [&] { ir::checkShapes(*module, diagnostics); });
    if (!isClean())
      return false;
    if (options.command == Options::Command::Check)
      return writeFile(output(), printSignatures(*program, *types));

    if (!runPasses(*module))
      return false;
    return options.emit == Emit::Ir ? writeFile(output(), print(*module))
                                    : generate(*module, backend);
  }

  bool isClean() {
    diagnostics.flush(stderr);
    return !diagnostics.hasErrors();
  }

  bool runPasses(ir::Module &module) {
    if (!finishStage(ir::monomorphiseStage, module))
      return false;
    for (const ir::Pass &pass : ir::allPasses()) {
      if (!pass.isRequired &&
          (!options.optimize || llvm::is_contained(options.disabledPasses, pass.name)))
        continue;
      timed(pass.name, [&] { pass.run(module); });
      if (!finishStage(pass.name, module))
        return false;
    }
    if (options.remarks)
      fmt::print(stderr, "{}", printRemarks(module));
    return true;
  }

  bool finishStage(std::string_view name, const ir::Module &module) const {
    if (llvm::is_contained(options.printAfter, name))
      fmt::print(stderr, "// after {}\n{}", name, print(module));
    std::optional<std::string> fault = verify(module);
    if (fault)
      complain(fmt::format("internal fault: the IR is broken after `{}`, {}", name, *fault));
    return !fault;
  }

  bool generate(const ir::Module &module, codegen::Backend &backend) {
    if (llvm::Error fault = timed("translate", [&] { return backend.translate(module); })) {
      complain("internal fault: the LLVM IR is broken: " + toString(std::move(fault)));
      return false;
    }
    timed("llvm", [&] { backend.optimize(); });
    Format format = options.emit == Emit::Llvm       ? Format::Llvm
                    : options.emit == Emit::Assembly ? Format::Assembly
                                                     : Format::Object;
    std::string code = timed("machine-code", [&] { return backend.write(format); });
    if (options.emit != Emit::Executable)
      return writeFile(output(), code);

    std::optional<std::string> executable = timed("link", [&] { return link(code); });
    if (!executable || options.command == Options::Command::Compile)
      return executable && writeFile(output(), *executable, FileKind::Executable);
    std::vector<std::string> arguments{options.input};
    llvm::append_range(arguments, options.programArguments);
    execute(*executable, arguments);
    return false;
  }

  /// Binary results are named after the source, in the current folder.
  std::optional<std::string> output() const {
    bool isBinary = options.emit == Emit::Executable || options.emit == Emit::Object;
    if (options.output || !isBinary || options.command != Options::Command::Compile)
      return options.output;
    return llvm::sys::path::stem(options.input).str() + (options.emit == Emit::Object ? ".o" : "");
  }

  template <class Stage>
  std::invoke_result_t<Stage> timed(std::string_view name, Stage stage) const {
    auto report = llvm::make_scope_exit([&, start = std::chrono::steady_clock::now()] {
      std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
      if (options.timePasses)
        fmt::print(stderr, "{:9.2f} ms  {}\n", taken.count(), name);
    });
    return stage();
  }

  const Options &options;
  Diagnostics diagnostics;
};

} // namespace

ExitStatus compile(const Options &options) { return Compilation(options).run(); }

} // namespace mgs
