#include "frontend/Frontend.h"

#include "frontend/Loader.h"
#include "frontend/Parser.h"

namespace mgs {
namespace {

constexpr std::string_view preludeText =
#include "Prelude.inc"
    ;

void declarePrimitives(Program &program, Diagnostics &diagnostics) {
  for (const auto &[primitive, name, signature] : allPrimitives) {
    const SourceFile &file =
        program.files.emplace_back("<primitive>", signature, SourceFile::Origin::Prelude);
    TypeExpr *type = Parser(file, program, diagnostics).parseSignature();
    program.primitives.push_back(
        {program.addBinding({std::string(name), type->location}, primitive), type});
  }
}

} // namespace

std::unique_ptr<Program> parseProgram(std::string fileName, std::string_view bytes,
                                      Diagnostics &diagnostics) {
  auto program = std::make_unique<Program>();
  declarePrimitives(*program, diagnostics);
  Loader loader(*program, diagnostics);
  loader.loadPrelude(preludeText);
  loader.loadMain(std::move(fileName), bytes);
  return program;
}

} // namespace mgs
