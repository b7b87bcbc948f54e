#include "types/Signatures.h"

#include "types/TypePrinter.h"

#include <fmt/core.h>

namespace mgs {

std::string printSignatures(const Program &program, const TypedProgram &types) {
  std::string lines;
  auto addLine = [&](std::string_view name, const Type &type) {
    lines += fmt::format("{} : {}\n", name, toString(type));
  };
  for (const Phrase &phrase : program.phrases) {
    if (!phrase.location.inMainFile())
      continue;
    if (const auto *let = std::get_if<phrase::Let>(&phrase.form)) {
      for (const Binding *binding : let->group->bindings)
        addLine(binding->name, types.typeOf(*binding));
    } else if (const auto *param = std::get_if<phrase::Param>(&phrase.form)) {
      addLine(param->name.text, types.typeOf(*param->binding));
    } else if (const auto *evaluate = std::get_if<phrase::Evaluate>(&phrase.form)) {
      addLine("-", types.typeOf(*evaluate->value));
    }
  }
  return lines;
}

} // namespace mgs
