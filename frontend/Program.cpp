#include "frontend/Program.h"

namespace mgs {
namespace {

template <typename T> std::uint32_t nextId(const std::deque<T> &store) { return store.size(); }

} // namespace

Expr *Program::addExpr(SourceLocation location, decltype(Expr::form) form) {
  return &exprs.emplace_back(Expr{{nextId(exprs), location, std::move(form)}});
}

Pattern *Program::addPattern(SourceLocation location, decltype(Pattern::form) form) {
  return &patterns.emplace_back(Pattern{{nextId(patterns), location, std::move(form)}});
}

TypeExpr *Program::addTypeExpr(SourceLocation location, decltype(TypeExpr::form) form) {
  return &typeExprs.emplace_back(TypeExpr{{nextId(typeExprs), location, std::move(form)}});
}

Binding *Program::addBinding(const Identifier &name, decltype(Binding::form) form) {
  return &bindings.emplace_back(Binding{{nextId(bindings), name.location, form}, name.text});
}

LetGroup *Program::addGroup(SourceLocation location) {
  return &groups.emplace_back(LetGroup{nextId(groups), location});
}

DataDecl *Program::addDataDecl() { return &dataDecls.emplace_back(DataDecl{nextId(dataDecls)}); }

} // namespace mgs
