#pragma once

#include "types/Type.h"

#include <span>
#include <string>
#include <unordered_map>

namespace mgs {

/// Writes types as source, naming variables in order of appearance. The types written by one
/// printer share their names. A huge type is cut short with `...`.
class TypePrinter {
public:
  std::string print(const Type &type);

private:
  /// Loosest first.
  enum class Precedence : std::uint8_t { Function, Tuple, Collection, Application };

  static Precedence precedenceOf(const Type &type);
  void write(const Type &type, Precedence context);
  void writeBare(const Type &type);
  void writeList(std::span<Type *const> types, std::string_view separator, Precedence context);
  const std::string &nameOf(const Type &variable);

  std::string text;
  /// How many more parts of the current type may be written.
  std::size_t budget = 0;
  std::unordered_map<const Type *, std::string> names;
  unsigned typeVariables = 0, topologyVariables = 0;
};

inline std::string toString(const Type &type) { return TypePrinter().print(type); }

} // namespace mgs
