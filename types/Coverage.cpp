// The usefulness test of Maranget, "Warnings for pattern matching" (JFP 2007).
//
// To find a value that a query row matches and no other row does, look at the first column. If the
// query builds its value one way, keep the rows that allow that way, and put the parts in place of
// the column. If the query is a wildcard, try each way to build the value; but when some way
// appears in no row, it is enough to try that one, against the rows that have a wildcard there.

#include "types/Coverage.h"

#include "types/Terms.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include <forward_list>
#include <map>
#include <ranges>

namespace mgs {
namespace {

/// How many rows and cells may be visited in all.
constexpr std::int64_t workBudget = 20'000'000;
/// What each search costs besides, so that the budget bounds their depth too.
constexpr std::size_t searchCost = 64;
struct OutOfBudget {};

/// A pattern reduced to a wildcard, a choice, or one way to build a value from parts.
struct Shape {
  enum class Kind : std::uint8_t { Any, Or, Literal, Tuple, Record, Variant, Collection };
  /// The tags of a collection.
  enum : std::size_t { Empty, Cons };

  Kind kind = Kind::Any;
  /// Which of the ways to build its type this is.
  std::size_t tag = 0;
  /// How many ways there are, or 0 if they are endless.
  std::size_t ways = 0;
  std::vector<const Shape *> parts = {};
  const Type *type = nullptr;
};

const Shape wildcard;

/// Rows are linked lists, so that replacing a first column copies nothing else.
struct Cell {
  const Shape *shape;
  const Cell *next;
  bool onlyWildcardsFromHere;
};
using Row = const Cell *;
using Cells = std::forward_list<Cell>;

bool matchesEverything(Row row) { return !row || row->onlyWildcardsFromHere; }

struct Example {
  std::string text;
  /// Whether it can be an argument without parentheses.
  bool isAtomic = true;

  std::string atom() const { return isAtomic ? text : '(' + text + ')'; }
};
/// One for each column, with the first column last.
using Examples = std::vector<Example>;

/// The n-th of an endless list of literals of a type.
Literal sampleOf(Scalar scalar, std::size_t n) {
  if (scalar == Scalar::Int)
    return static_cast<std::int64_t>(n);
  if (scalar == Scalar::Float)
    return static_cast<double>(n);
  return std::string(n, 'a');
}

Example describeCollection(const Type &type, const Examples &parts) {
  if (parts.empty()) {
    const Topology *topology = resolved(type.arguments[0])->topology;
    return {topology == &Topology::seq() ? "[]" : "<empty>"};
  }
  const Example &first = parts[0], &rest = parts[1];
  if (rest.text == "[]")
    return {'[' + first.text + ']'};
  if (rest.isAtomic && rest.text.starts_with('['))
    return {'[' + first.text + ", " + rest.text.substr(1)};
  return {first.atom() + " :: " + rest.text, false};
}

/// Writes a value of a type with finitely many ways, given examples of its parts.
Example describe(const Shape &way, const Examples &parts) {
  std::vector<std::string> texts;
  for (const Example &part : parts)
    texts.push_back(part.text);
  switch (way.kind) {
  case Shape::Kind::Collection: return describeCollection(*way.type, parts);
  case Shape::Kind::Tuple: return {fmt::format("({})", fmt::join(texts, ", "))};
  case Shape::Kind::Record:
    for (std::size_t index = 0; index < texts.size(); ++index)
      texts[index] = way.type->data->members[index].name.text + " = " + texts[index];
    return {fmt::format("{{ {} }}", fmt::join(texts, "; "))};
  case Shape::Kind::Variant: {
    const std::string &name = way.type->data->members[way.tag].name.text;
    return parts.empty() ? Example{name} : Example{name + ' ' + parts[0].atom(), false};
  }
  default: return {way.ways == 0 ? "_" : way.tag ? "true" : "false"};
  }
}

} // namespace

class Coverage::Matrix {
public:
  explicit Matrix(const TypedProgram &types) : types(types) {}

  void add(llvm::ArrayRef<const Pattern *> patterns) { rows.push_back(lowerRow(patterns)); }

  std::optional<Examples> findUncovered(llvm::ArrayRef<const Pattern *> patterns) {
    return search(rows, lowerRow(patterns));
  }

private:
  Row lowerRow(llvm::ArrayRef<const Pattern *> patterns) {
    return prepend(lowerAll(patterns), nullptr, cells);
  }

  std::vector<const Shape *> lowerAll(llvm::ArrayRef<const Pattern *> patterns) {
    std::vector<const Shape *> lowered;
    for (const Pattern *pattern : patterns)
      lowered.push_back(lower(pattern));
    return lowered;
  }

  const Shape *lower(const Pattern *pattern) {
    if (!pattern)
      return &wildcard;
    using enum Shape::Kind;
    const Type *type = resolved(types.patternTypes[pattern->id]);
    auto make = [&](Shape::Kind kind, std::size_t tag, std::size_t ways,
                    std::vector<const Shape *> parts = {}) -> const Shape * {
      return &shapes.emplace_front(Shape{kind, tag, ways, std::move(parts), type});
    };
    return std::visit(
        Overloaded{
            [&](const pattern::Wildcard &) { return &wildcard; },
            [&](const pattern::Bind &bind) { return lower(bind.inner); },
            [&](const pattern::Annotated &annotated) { return lower(annotated.inner); },
            [&](const pattern::Or &choice) {
              return make(Or, 0, 0, lowerAll(choice.alternatives));
            },
            [&](const pattern::Tuple &tuple) { return make(Tuple, 0, 1, lowerAll(tuple.items)); },
            [&](const mgs::Literal &literal) {
              if (const bool *truth = std::get_if<bool>(&literal))
                return make(Literal, *truth, 2);
              return type->is(Scalar::Unit) ? &wildcard : make(Literal, tagOf(literal), 0);
            },
            [&](const pattern::Construct &construct) {
              std::vector<const Shape *> parts(construct.argument ? 1 : 0,
                                               lower(construct.argument));
              return make(Variant, construct.constructor.index, type->data->members.size(), parts);
            },
            [&](const pattern::Record &record) {
              charge(type->data->members.size());
              std::vector parts(type->data->members.size(), &wildcard);
              for (const auto &[field, value] : record.fields)
                parts[field.index] = lower(value);
              return make(Record, 0, 1, parts);
            },
            [&](const pattern::Cons &cons) {
              return make(Collection, Shape::Cons, 2, {lower(cons.first), lower(cons.rest)});
            },
            [&](const pattern::Sequence &sequence) {
              const Shape *rest = make(Collection, Shape::Empty, 2);
              for (const Pattern *item : sequence.items | std::views::reverse)
                rest = make(Collection, Shape::Cons, 2, {lower(item), rest});
              return rest;
            },
        },
        pattern->form);
  }

  /// Literals are equal in the total order exactly when they print alike.
  std::size_t tagOf(const Literal &literal) {
    return literalTags.try_emplace(printLiteral(literal), literalTags.size()).first->second;
  }

  Row prepend(llvm::ArrayRef<const Shape *> columns, Row row, Cells &store) {
    charge(columns.size());
    for (const Shape *shape : columns | std::views::reverse)
      row = &store.emplace_front(Cell{shape, row, shape == &wildcard && matchesEverything(row)});
    return row;
  }

  void charge(std::size_t steps) {
    if ((work += steps) > workBudget)
      throw OutOfBudget{};
  }

  /// Adds a row to a list, as one row for each alternative in its first column.
  void splitChoices(Row row, std::vector<Row> &split, Cells &store) {
    if (row->shape->kind != Shape::Kind::Or) {
      split.push_back(row);
      return;
    }
    for (const Shape *alternative : row->shape->parts)
      splitChoices(prepend(alternative, row->next, store), split, store);
  }

  std::optional<Examples> search(const std::vector<Row> &others, Row query) {
    charge(others.size() + searchCost);
    if (std::ranges::any_of(others, matchesEverything))
      return std::nullopt;
    if (!query)
      return Examples{};

    Cells store;
    std::vector<Row> rows, queries;
    for (const Row row : others)
      splitChoices(row, rows, store);
    splitChoices(query, queries, store);
    for (const Row alternative : queries)
      if (auto examples = alternative->shape == &wildcard
                              ? searchAnyWay(rows, alternative)
                              : searchOneWay(rows, alternative, *alternative->shape))
        return examples;
    return std::nullopt;
  }

  std::optional<Examples> searchOneWay(const std::vector<Row> &rows, Row query, const Shape &way) {
    charge(rows.size());
    Cells store;
    const std::vector anyParts(way.parts.size(), &wildcard);
    auto open = [&](Row row) {
      return prepend(row->shape == &wildcard ? anyParts : row->shape->parts, row->next, store);
    };
    std::vector<Row> opened;
    for (const Row row : rows)
      if (row->shape == &wildcard || row->shape->tag == way.tag)
        opened.push_back(open(row));

    std::optional<Examples> examples = search(opened, open(query));
    if (examples) {
      const Examples parts(examples->rbegin(), examples->rbegin() + way.parts.size());
      examples->resize(examples->size() - parts.size());
      examples->push_back(describe(way, parts));
      charge(examples->back().text.size() / 16);
    }
    return examples;
  }

  std::optional<Examples> searchAnyWay(const std::vector<Row> &rows, Row query) {
    std::map<std::size_t, const Shape *> waysSeen;
    std::map<std::size_t, std::vector<Row>> rowsOfWay;
    std::vector<Row> openRows, remainders;
    for (const Row row : rows) {
      if (row->shape == &wildcard) {
        openRows.push_back(row);
        remainders.push_back(row->next);
      } else {
        waysSeen.emplace(row->shape->tag, row->shape);
        rowsOfWay[row->shape->tag].push_back(row);
      }
    }

    if (!waysSeen.empty() && waysSeen.size() == waysSeen.begin()->second->ways) {
      for (auto &[tag, fitting] : rowsOfWay) {
        llvm::append_range(fitting, openRows);
        if (auto examples = searchOneWay(fitting, query, *waysSeen[tag]))
          return examples;
      }
      return std::nullopt;
    }
    std::optional<Examples> examples = search(remainders, query->next);
    if (examples)
      examples->push_back(describeUnseen(waysSeen));
    return examples;
  }

  Example describeUnseen(const std::map<std::size_t, const Shape *> &waysSeen) {
    if (waysSeen.empty())
      return {"_"};
    Shape way = *waysSeen.begin()->second;
    if (way.ways == 0) {
      std::size_t n = 0;
      while (waysSeen.contains(tagOf(sampleOf(way.type->scalar, n))))
        ++n;
      return {printLiteral(sampleOf(way.type->scalar, n))};
    }
    for (way.tag = 0; waysSeen.contains(way.tag);)
      ++way.tag;
    std::size_t arity = 0;
    if (way.kind == Shape::Kind::Variant && way.type->data->members[way.tag].type)
      arity = 1;
    else if (way.kind == Shape::Kind::Collection && way.tag == Shape::Cons)
      arity = 2;
    return describe(way, Examples(arity, {"_"}));
  }

  const TypedProgram &types;
  std::vector<Row> rows;
  std::forward_list<Shape> shapes;
  Cells cells;
  std::map<std::string, std::size_t> literalTags;
  std::int64_t work = 0;
};

Coverage::Coverage(const TypedProgram &types) : matrix(std::make_unique<Matrix>(types)) {}
Coverage::~Coverage() = default;

void Coverage::add(llvm::ArrayRef<const Pattern *> row) {
  try {
    matrix->add(row);
  } catch (OutOfBudget) {
    return; // Every later question is too complex.
  }
}

Coverage::Answer Coverage::covers(llvm::ArrayRef<const Pattern *> row) {
  try {
    if (const std::optional<Examples> examples = matrix->findUncovered(row))
      return {Verdict::Uncovered, examples->back().text};
    return {Verdict::Covered};
  } catch (OutOfBudget) {
    return {Verdict::TooComplex};
  }
}

} // namespace mgs
