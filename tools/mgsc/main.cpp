#include "Compile.h"
#include "Files.h"
#include "Memory.h"
#include "Options.h"
#include "lsp/Server.h"
#include "repl/Repl.h"

#include "ir/Pipeline.h"
#include "runtime/Streams.h"

#include <fmt/core.h>

#include <algorithm>

namespace mgs {
namespace {

ExitStatus listPasses() {
  std::string text;
  for (const ir::Pass &pass : ir::allPasses())
    text +=
        fmt::format("{:19}{}{}\n", pass.name, pass.summary, pass.isRequired ? " (required)" : "");
  return writeFile(standardStream, text) ? Success : CompileFailure;
}

std::optional<std::string> findWrongPassName(const Options &options) {
  auto passes = ir::allPasses();
  auto find = [&](std::string_view name) {
    return std::ranges::find(passes, name, &ir::Pass::name);
  };
  for (const std::string &name : options.disabledPasses) {
    if (find(name) == passes.end())
      return "--disable-pass: there is no pass `" + name + "`; see --list-passes";
    if (find(name)->isRequired)
      return "--disable-pass: `" + name + "` is required";
  }
  for (const std::string &name : options.printAfter)
    if (name != ir::monomorphiseStage && find(name) == passes.end())
      return "--print-after: there is no pass `" + name + "`; see --list-passes";
  return std::nullopt;
}

int runCommand(const Options &options) {
  if (options.command == Options::Command::ListPasses)
    return listPasses();
  if (std::optional<std::string> problem = findWrongPassName(options)) {
    complain(*problem);
    return BadCommandLine;
  }
  return runOnLargeStack([&]() -> int {
    switch (options.command) {
    case Options::Command::Repl: return repl::run(options);
    case Options::Command::Lsp: return lsp::serve();
    default: return compile(options);
    }
  });
}

} // namespace
} // namespace mgs

int main(int argc, char **argv) {
  mgs::runtime::setUpStreams();
  mgs::reportLackOfMemory();
  const auto parsed = mgs::parseCommandLine(argc, argv);
  if (const auto *status = std::get_if<mgs::ExitStatus>(&parsed))
    return *status;
  return mgs::runCommand(std::get<mgs::Options>(parsed));
}
