#pragma once

#include <cstdint>
#include <string_view>

namespace mgs {

enum class Primitive : std::uint8_t {
#define MGS_PRIMITIVE(Id, name, type) Id,
#include "frontend/Primitives.def"
};

struct PrimitiveInfo {
  Primitive primitive;
  std::string_view name;
  std::string_view signature;
};

inline constexpr PrimitiveInfo allPrimitives[] = {
#define MGS_PRIMITIVE(Id, name, type) {Primitive::Id, name, type},
#include "frontend/Primitives.def"
};

constexpr std::string_view nameOf(Primitive primitive) {
  return allPrimitives[static_cast<std::size_t>(primitive)].name;
}

constexpr bool usesFiles(Primitive primitive) {
  return primitive >= Primitive::ReadText && primitive <= Primitive::WriteDot;
}

} // namespace mgs
