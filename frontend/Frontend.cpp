#include "frontend/Frontend.h"

#include "frontend/Parser.h"
#include "frontend/Resolver.h"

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

Frontend::Frontend(Program &program, Diagnostics &diagnostics)
    : program(program), diagnostics(diagnostics) {
  declarePrimitives(program, diagnostics);
  resolver = std::make_unique<Resolver>(program, diagnostics);
  add({"<prelude>", preludeText, SourceFile::Origin::Prelude});
  resolver->hidePrivateNames();
}

Frontend::~Frontend() = default;

void Frontend::add(SourceFile source) {
  resolver->forgetParams();
  const SourceFile &file = program.files.emplace_back(std::move(source));
  for (Phrase &phrase : Parser(file, program, diagnostics).parsePhrases())
    resolver->resolvePhrase(program.phrases.emplace_back(std::move(phrase)));
}

std::vector<VisibleName> Frontend::visibleNames() const { return resolver->visibleNames(); }

std::unique_ptr<Program> parseProgram(std::string fileName, std::string_view bytes,
                                      Diagnostics &diagnostics) {
  auto program = std::make_unique<Program>();
  Frontend(*program, diagnostics).add({std::move(fileName), bytes});
  return program;
}

} // namespace mgs
