#include "types/TypePrinter.h"

namespace mgs {
namespace {

constexpr std::size_t maxPrintedParts = 300;

/// The letters in order, then again with a number.
std::string variableName(unsigned ordinal, char first, char last) {
  const unsigned letters = last - first + 1;
  const std::string name{'\'', static_cast<char>(first + ordinal % letters)};
  return ordinal < letters ? name : name + std::to_string(ordinal / letters);
}

} // namespace

std::string TypePrinter::print(const Type &type) {
  text.clear();
  budget = maxPrintedParts;
  write(type, Precedence::Function);
  return text;
}

TypePrinter::Precedence TypePrinter::precedenceOf(const Type &type) {
  switch (type.kind) {
  case Type::Kind::Function: return Precedence::Function;
  case Type::Kind::Tuple: return Precedence::Tuple;
  case Type::Kind::Collection: return Precedence::Collection;
  default: return Precedence::Application;
  }
}

void TypePrinter::write(const Type &type, Precedence context) {
  const Type *term = &type;
  while (term->solution)
    term = term->solution;
  if (budget == 0) {
    text += "...";
    return;
  }
  --budget;
  const bool needsParentheses = precedenceOf(*term) < context;
  if (needsParentheses)
    text += '(';
  writeBare(*term);
  if (needsParentheses)
    text += ')';
}

void TypePrinter::writeBare(const Type &type) {
  const std::vector<Type *> &arguments = type.arguments;
  switch (type.kind) {
  case Type::Kind::Variable: text += nameOf(type); break;
  case Type::Kind::Scalar: text += mgs::nameOf(type.scalar); break;
  case Type::Kind::BaseTopology: text += type.topology->name; break;
  case Type::Kind::Tuple: writeList(arguments, " * ", Precedence::Collection); break;
  case Type::Kind::Function:
    write(*arguments[0], Precedence::Tuple);
    text += " -> ";
    write(*arguments[1], Precedence::Function);
    break;
  case Type::Kind::Collection:
    text += '[';
    write(*arguments[0], Precedence::Function);
    text += ']';
    write(*arguments[1], Precedence::Collection);
    break;
  case Type::Kind::Data:
    if (arguments.size() == 1) {
      write(*arguments[0], Precedence::Application);
      text += ' ';
    } else if (arguments.size() > 1) {
      text += '(';
      writeList(arguments, ", ", Precedence::Function);
      text += ") ";
    }
    text += type.data->name.text;
    break;
  }
}

void TypePrinter::writeList(std::span<Type *const> types, std::string_view separator,
                            Precedence context) {
  for (std::size_t index = 0; index < types.size(); ++index) {
    if (index > 0)
      text += separator;
    const bool elidesRest = budget == 0;
    write(*types[index], context);
    if (elidesRest)
      break;
  }
}

const std::string &TypePrinter::nameOf(const Type &variable) {
  std::string &name = names[&variable];
  if (name.empty()) {
    switch (variable.sort) {
    case Type::Sort::Type: name = variableName(typeVariables++, 'a', 's'); break;
    case Type::Sort::Plane:
    case Type::Sort::Topology: name = variableName(topologyVariables++, 't', 'z'); break;
    case Type::Sort::Number: name = "num"; break;
    }
  }
  return name;
}

} // namespace mgs
