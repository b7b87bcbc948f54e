#include "types/TypeCheck.h"

#include "types/Inference.h"

#include <llvm/ADT/STLExtras.h>

namespace mgs {
namespace {

/// How far the tables had grown at some time.
struct TableSizes {
  std::size_t terms, exprs, patterns, bindings;
};

/// Takes solved variables out of the new terms and entries, so that later stages never meet one.
/// The old ones have none: every variable of a finished phrase is generalised.
void bypassSolvedVariables(TypedProgram &tables, TableSizes old) {
  auto bypass = [](std::vector<Type *> &types, std::size_t first = 0) {
    for (Type *&type : llvm::drop_begin(types, first))
      if (type)
        type = resolved(type);
  };
  for (Type &term : llvm::drop_begin(tables.terms, old.terms))
    bypass(term.arguments);
  bypass(tables.exprTypes, old.exprs);
  bypass(tables.patternTypes, old.patterns);
  bypass(tables.bindingTypes, old.bindings);
  for (std::size_t use = old.exprs; use < tables.exprTypes.size(); ++use)
    if (auto choices = tables.instantiations.find(use); choices != tables.instantiations.end())
      bypass(choices->second);
}

} // namespace

TypeChecker::TypeChecker(const Program &program, TypedProgram &tables, Diagnostics &diagnostics)
    : program(program), tables(tables),
      inference(std::make_unique<Inference>(program, tables, diagnostics)) {}

TypeChecker::~TypeChecker() = default;

void TypeChecker::catchUp() {
  const TableSizes old{tables.terms.size(), tables.exprTypes.size(), tables.patternTypes.size(),
                       tables.bindingTypes.size()};
  inference->admitNewSyntax();
  while (checkedPhrases < program.phrases.size())
    inference->checkPhrase(program.phrases[checkedPhrases++]);
  bypassSolvedVariables(tables, old);
}

std::unique_ptr<TypedProgram> checkTypes(const Program &program, Diagnostics &diagnostics) {
  auto tables = std::make_unique<TypedProgram>();
  TypeChecker(program, *tables, diagnostics).catchUp();
  return tables;
}

} // namespace mgs
