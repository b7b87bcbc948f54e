// The stages from the IR to machine code, as the command line's flags direct them. The compiler and
// the top level both go through here.

#pragma once

#include "Files.h"
#include "Options.h"

#include "codegen/Backend.h"
#include "frontend/Diagnostics.h"

#include <llvm/ADT/ScopeExit.h>

#include <chrono>

namespace mgs {

class Stages {
public:
  /// Gives nothing, after a complaint, if the processor is unknown.
  static std::optional<Stages> create(const Options &options);

  /// Runs a stage, and reports its time if that was asked for.
  template <class Stage>
  std::invoke_result_t<Stage> timed(std::string_view name, Stage stage) const {
    auto report = llvm::make_scope_exit([&, start = std::chrono::steady_clock::now()] {
      std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
      if (options.timePasses)
        tell(fmt::format("{:9.2f} ms  {}\n", taken.count(), name));
    });
    return stage();
  }

  // These fail only by a fault of the compiler, which they explain.
  bool runPasses(ir::Module &module) const;
  std::optional<std::string> generate(const ir::Module &module, codegen::Backend::Format format,
                                      const codegen::TranslationOptions &translation);

private:
  Stages(const Options &options, std::unique_ptr<codegen::Backend> backend)
      : options(options), backend(std::move(backend)) {}

  bool finishStage(std::string_view name, const ir::Module &module) const;

  const Options &options;
  std::unique_ptr<codegen::Backend> backend;
};

/// Shows what has been reported, and says whether there has been no error.
bool isClean(Diagnostics &diagnostics);

} // namespace mgs
