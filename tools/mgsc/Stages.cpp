#include "Stages.h"

#include "Files.h"

#include "ir/Pipeline.h"
#include "ir/Printer.h"
#include "ir/Verifier.h"

namespace mgs {

std::optional<Stages> Stages::create(const Options &options) {
  auto backend = codegen::Backend::create(options.cpu, options.optimize);
  if (backend)
    return Stages(options, std::move(*backend));
  complain("--cpu: " + toString(backend.takeError()));
  return std::nullopt;
}

bool Stages::runPasses(ir::Module &module) const {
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
    tell(printRemarks(module));
  return true;
}

bool Stages::finishStage(std::string_view name, const ir::Module &module) const {
  if (llvm::is_contained(options.printAfter, name))
    tell(fmt::format("// after {}\n{}", name, print(module)));
  std::optional<std::string> fault = verify(module);
  if (fault)
    complain(fmt::format("internal fault: the IR is broken after `{}`, {}", name, *fault));
  return !fault;
}

std::optional<std::string> Stages::generate(const ir::Module &module,
                                            codegen::Backend::Format format,
                                            const codegen::TranslationOptions &translation) {
  if (llvm::Error fault =
          timed("translate", [&] { return backend->translate(module, translation); })) {
    complain("internal fault: the LLVM IR is broken: " + toString(std::move(fault)));
    return std::nullopt;
  }
  timed("llvm", [&] { backend->optimize(); });
  return timed("machine-code", [&] { return backend->write(format); });
}

bool isClean(Diagnostics &diagnostics) {
  diagnostics.flush(stderr);
  return !diagnostics.hasErrors();
}

} // namespace mgs
