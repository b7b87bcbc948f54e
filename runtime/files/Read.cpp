// The entry points of `read`, and the building of its collections.
#include "runtime/Collections.h"
#include "runtime/Strings.h"
#include "runtime/files/Scanner.h"

namespace mgs::runtime {

struct Reading {
  const char *place;
  Scanner scanner;
};

namespace {

struct Elements {
  /// A vacated cell is all zeros, and so refers to nothing.
  View sequence;
  int64_t vacated;
  std::vector<int64_t> extents;
};

Elements readElements(Reading &reading, const CollectionFormat &format) {
  bool isLattice = format.kind == TopologyKind::Lattice;
  bool hasCells = isLattice || format.kind == TopologyKind::Graph;
  int64_t size = format.layout->size;
  Collection *builder = mgs_new_builder(format.layout, 4);
  int64_t vacated = 0;
  std::vector<int64_t> extents = reading.scanner.box(isLattice ? format.rank : 1, [&] {
    builder = mgs_reserve(builder, builder->end, 1);
    std::memset(builder->end, 0, size);
    // Only the first cells can be vacated.
    if (hasCells && builder->end == builder->begin + vacated * size && reading.scanner.accept("_"))
      ++vacated;
    else
      format.readElement(&reading, builder->end);
    builder->end += size;
  });
  return {mgs_finish(builder, builder->end), vacated, std::move(extents)};
}

/// Consumes `values`.
View readEdges(Reading &reading, View values, const Layout &layout) {
  static constexpr Layout pairs{Form::Collection, 2 * sizeof(int64_t), 0,
                                nullptr,          Key::None,           nullptr};
  Scanner &scanner = reading.scanner;
  Collection *builder = mgs_new_builder(&pairs, 4);
  scanner.box(1, [&] {
    builder = mgs_reserve(builder, builder->end, 1);
    for (const char *before : {"(", ","}) {
      scanner.expect(before);
      store(builder->end, scanner.integer());
      builder->end += sizeof(int64_t);
    }
    scanner.expect(")");
  });
  View edges = mgs_finish(builder, builder->end);
  View graph = mgs_new_graph(reading.place, values, edges, &layout);
  release(edges);
  release(values);
  return graph;
}

View readCollection(Reading &reading, const CollectionFormat &format) {
  Scanner &scanner = reading.scanner;
  bool wraps = format.kind == TopologyKind::Lattice && scanner.accept(format.wrapName);
  if (wraps)
    scanner.expect("(");
  if (format.kind != TopologyKind::Seq)
    scanner.expect(format.name);
  auto [view, vacated, extents] = readElements(reading, format);
  switch (format.kind) {
  case TopologyKind::Seq: break;
  case TopologyKind::Set: view = mgs_sort(view, format.layout, 1); break;
  case TopologyKind::Bag: view = mgs_sort(view, format.layout, 0); break;
  case TopologyKind::Graph: view = readEdges(reading, view, *format.layout); break;
  case TopologyKind::Lattice:
    Collection *lattice = mgs_new_lattice(format.layout, format.rank, extents.data());
    transfer(view, lattice->begin);
    view.collection = lattice;
  }
  if (wraps) {
    scanner.expect(")");
    view = mgs_wrap(view, format.layout, 1);
  }
  return {view.collection, view.size - vacated};
}

template <class Method, class... Arguments>
auto scan(Reading *reading, Method method, const Arguments &...arguments) {
  return reportingAt(reading->place, [&] { return (reading->scanner.*method)(arguments...); });
}

} // namespace

Reading *mgs_read_open(const char *place, const String *text) {
  return new Reading{place, Scanner(textOf(text))};
}

int64_t mgs_read_accept(Reading *reading, const char *token) {
  return reading->scanner.accept(token) ? 1 : 0;
}

void mgs_read_expect(Reading *reading, const char *token) {
  scan(reading, &Scanner::expect, token);
}
int64_t mgs_read_int(Reading *reading) { return scan(reading, &Scanner::integer); }
double mgs_read_float(Reading *reading) { return scan(reading, &Scanner::real); }
String *mgs_read_string(Reading *reading) { return newString(scan(reading, &Scanner::string)); }

int64_t mgs_read_choice(Reading *reading, const Choices *choices) {
  return scan(reading, &Scanner::choice, *choices);
}

View mgs_read_collection(Reading *reading, const CollectionFormat *format) {
  return reportingAt(reading->place, [&] { return readCollection(*reading, *format); });
}

void mgs_read_close(Reading *reading) {
  scan(reading, &Scanner::expectEnd);
  delete reading;
}

} // namespace mgs::runtime
