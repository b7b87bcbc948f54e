// The types of the IR: monomorphic, and interned so that equal types have one address.
#pragma once

#include "frontend/Syntax.h"

#include <map>
#include <memory>
#include <string>
#include <tuple>
#include <vector>

namespace mgs::ir {

/// Past this width, copying a value costs more than counting it, to run and to compile.
inline constexpr std::size_t maxUnboxedWidth = 40;

struct Type {
  enum class Kind : std::uint8_t {
    Bool,
    Int,
    Float,
    String,
    Tuple,      ///< `parts` are the items; `unit` has none.
    Function,   ///< `parts` are the parameter and the result.
    Collection, ///< `parts` is the content.
    Data,       ///< `parts` are the type arguments.
    Position,   ///< Where an element lies in a collection of `topology`.
  };

  Kind kind;
  std::vector<const Type *> parts = {};
  const Topology *topology = nullptr;
  const DataDecl *data = nullptr;

  /// The argument of each constructor, or null. A record has one, the tuple of its fields.
  std::vector<const Type *> payloads = {};

  bool is(Kind other) const { return kind == other; }
  bool isUnit() const { return kind == Kind::Tuple && parts.empty(); }
  bool isEnumeration() const;
  bool isCollection(Topology::Kind of) const {
    return is(Kind::Collection) && topology->kind == of;
  }
  bool isSeq() const { return isCollection(Topology::Kind::Seq); }
  /// Whether this is a set or a bag, whose elements are kept ascending.
  bool isSetOrBag() const { return is(Kind::Collection) && topology->isComplete(); }
  const Type *content() const { return parts.front(); }

  /// Whether values lie on the heap, as they do if they are very wide, or of a declared type that
  /// contains itself.
  bool isBoxed() const;
  /// Whether a value points to anything that has a reference count.
  bool holdsReferences() const;
  /// Whether a value can contain a function, and so has no order.
  bool containsFunction() const;
  /// Whether a value can contain a box or a collection, whose parts may be shared.
  bool isDeep() const;
  /// The number of scalars and references that make up a value.
  std::size_t width() const;
  /// The number of items once nested tuples are opened, capped at a million.
  std::size_t leafCount() const;

  // Answers to the questions above, which may be asked once every payload is known.
  mutable std::optional<bool> boxed = {}, referring = {}, holdsFunction = {}, deep = {};
  mutable std::optional<std::size_t> knownWidth = {}, knownLeafCount = {};
};

class TypeTable {
public:
  const Type *const boolean, *const integer, *const real, *const string, *const unit;

  TypeTable() : TypeTable(std::make_unique<Store>()) {}

  const Type *tuple(std::vector<const Type *> items);
  const Type *function(const Type *parameter, const Type *result);
  const Type *collection(const Topology &topology, const Type *content);
  const Type *seq(const Type *content) { return collection(Topology::seq(), content); }
  const Type *position(const Topology &topology);
  /// The caller fills in the payloads of a type that has none yet.
  Type *data(const DataDecl &declaration, std::vector<const Type *> arguments);

private:
  struct Store {
    using Key =
        std::tuple<Type::Kind, std::vector<const Type *>, const Topology *, const DataDecl *>;
    std::map<Key, Type> types;

    Type *intern(const Type &type);
  };

  explicit TypeTable(std::unique_ptr<Store> types);

  std::unique_ptr<Store> store;
};

/// The type as source, cut short if it is huge.
std::string toString(const Type &type);

} // namespace mgs::ir
