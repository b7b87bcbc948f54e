#include "ir/Type.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace mgs::ir {
namespace {

using Kind = Type::Kind;

const std::vector<const Type *> &membersOf(const Type &type) {
  return type.is(Kind::Data) ? type.payloads : type.parts;
}

/// Whether some member of `from`, or of a member that `enter` accepts, satisfies `isGoal`.
bool reaches(const Type &from, llvm::function_ref<bool(const Type &)> enter,
             llvm::function_ref<bool(const Type &)> isGoal) {
  llvm::DenseSet<const Type *> seen;
  std::vector<const Type *> pending = membersOf(from);
  while (!pending.empty()) {
    const Type *type = pending.back();
    pending.pop_back();
    if (!type || !seen.insert(type).second)
      continue;
    if (isGoal(*type))
      return true;
    if (enter(*type))
      llvm::append_range(pending, membersOf(*type));
  }
  return false;
}

std::size_t unboxedWidthOf(const Type &type) {
  std::size_t total = 0;
  for (const Type *member : membersOf(type))
    if (member)
      total = type.is(Kind::Tuple) ? total + member->width() : std::max(total, member->width());
  const bool hasTag = type.payloads.size() > 1;
  return total + (hasTag ? 1 : 0);
}

class Writer {
public:
  std::string text;

  void write(const Type &type, bool nested) {
    constexpr std::size_t longest = 200;
    if (text.size() > longest) {
      text += text.ends_with("...") ? "" : "...";
      return;
    }
    switch (type.kind) {
    case Kind::Bool: text += "bool"; break;
    case Kind::Int: text += "int"; break;
    case Kind::Float: text += "float"; break;
    case Kind::String: text += "string"; break;
    case Kind::Position: text += "position"; break;
    case Kind::Tuple: type.isUnit() ? void(text += "unit") : list(type, " * ", nested); break;
    case Kind::Function: list(type, " -> ", nested); break;
    case Kind::Collection:
      text += "[" + type.topology->name + "]";
      write(*type.content(), true);
      break;
    case Kind::Data:
      if (!type.parts.empty()) {
        list(type, ", ", type.parts.size() > 1 || type.content()->is(Kind::Collection));
        text += ' ';
      }
      text += type.data->name.text;
    }
  }

private:
  void list(const Type &type, const char *separator, bool parenthesised) {
    text += parenthesised ? "(" : "";
    for (auto [index, part] : llvm::enumerate(type.parts)) {
      text += index > 0 ? separator : "";
      write(*part, !type.is(Kind::Function) || (index == 0 && part->is(Kind::Function)));
    }
    text += parenthesised ? ")" : "";
  }
};

} // namespace

bool Type::isEnumeration() const {
  return is(Kind::Data) && llvm::none_of(payloads, std::identity());
}

bool Type::isBoxed() const {
  // A cycle is cut at its variants. A record is boxed only on a cycle that has none.
  auto liesInside = [&](const Type &type) {
    return type.is(Kind::Tuple) ||
           (type.is(Kind::Data) && (type.data->isRecord || !data->isRecord));
  };
  if (!boxed)
    boxed = (is(Kind::Data) &&
             reaches(*this, liesInside, [&](const Type &type) { return &type == this; })) ||
            ((is(Kind::Data) || is(Kind::Tuple)) && unboxedWidthOf(*this) > maxUnboxedWidth);
  return *boxed;
}

bool Type::holdsReferences() const {
  if (!referring)
    referring = is(Kind::String) || is(Kind::Function) || is(Kind::Collection) || isBoxed() ||
                llvm::any_of(membersOf(*this),
                             [](const Type *type) { return type && type->holdsReferences(); });
  return *referring;
}

bool Type::containsFunction() const {
  auto isFunction = [](const Type &type) { return type.is(Kind::Function); };
  if (!holdsFunction)
    holdsFunction =
        isFunction(*this) || reaches(*this, [](const Type &) { return true; }, isFunction);
  return *holdsFunction;
}

bool Type::isDeep() const {
  if (!deep)
    deep = is(Kind::Collection) || isBoxed() ||
           llvm::any_of(membersOf(*this), [](const Type *type) { return type && type->isDeep(); });
  return *deep;
}

std::size_t Type::width() const {
  if (!knownWidth)
    knownWidth = (is(Kind::Tuple) || is(Kind::Data)) && !isBoxed() ? unboxedWidthOf(*this) : 1;
  return *knownWidth;
}

std::size_t Type::leafCount() const {
  constexpr std::size_t cap = 1'000'000;
  if (!is(Kind::Tuple))
    return 1;
  if (!knownLeafCount) {
    std::size_t total = 0;
    for (const Type *part : parts)
      total += part->leafCount();
    knownLeafCount = std::min(total, cap);
  }
  return *knownLeafCount;
}

Type *TypeTable::Store::intern(const Type &type) {
  Key key{type.kind, type.parts, type.topology, type.data};
  return &types.try_emplace(std::move(key), type).first->second;
}

TypeTable::TypeTable(std::unique_ptr<Store> types)
    : boolean(types->intern({Kind::Bool})), integer(types->intern({Kind::Int})),
      real(types->intern({Kind::Float})), string(types->intern({Kind::String})),
      unit(types->intern({Kind::Tuple})), store(std::move(types)) {}

const Type *TypeTable::tuple(std::vector<const Type *> items) {
  return store->intern({Kind::Tuple, std::move(items)});
}

const Type *TypeTable::function(const Type *parameter, const Type *result) {
  return store->intern({Kind::Function, {parameter, result}});
}

const Type *TypeTable::collection(const Topology &topology, const Type *content) {
  return store->intern({Kind::Collection, {content}, &topology});
}

const Type *TypeTable::position(const Topology &topology) {
  return store->intern({Kind::Position, {}, &topology});
}

Type *TypeTable::data(const DataDecl &declaration, std::vector<const Type *> arguments) {
  return store->intern({Kind::Data, std::move(arguments), nullptr, &declaration});
}

std::string toString(const Type &type) {
  Writer writer;
  writer.write(type, false);
  return writer.text;
}

} // namespace mgs::ir
