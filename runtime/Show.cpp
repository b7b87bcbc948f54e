// The pieces from which generated code writes a value as source.
#include "runtime/Abi.h"
#include "runtime/Collections.h"
#include "runtime/Numbers.h"
#include "runtime/Output.h"
#include "runtime/Shapes.h"
#include "runtime/Strings.h"

#include <span>
#include <string>

namespace mgs::runtime {
namespace {

std::string shown;

/// Writes positions in order, with one level of brackets for each extent.
class NestedWriter {
public:
  NestedWriter(View view, int64_t positions, ShowElement element)
      : vacated(positions - view.size), next(elementsOf(view)), stride(layoutOf(view).size),
        element(element) {}

  void write(std::span<const int64_t> extents) {
    if (extents.empty()) {
      writeElement();
      return;
    }
    shown += '[';
    for (int64_t i = 0; i < extents.front(); ++i) {
      shown += i > 0 ? ", " : "";
      write(extents.subspan(1));
    }
    shown += ']';
  }

private:
  void writeElement() {
    if (vacated-- > 0) {
      shown += '_';
      return;
    }
    element(next);
    next += stride;
  }

  int64_t vacated;
  const std::byte *next;
  int64_t stride;
  ShowElement element;
};

void showEdges(const Shape &graph) {
  const char *separator = "";
  shown += " [";
  forEachEdge(graph, [&](int64_t from, int64_t to) {
    shown += separator + ("(" + std::to_string(from)) + ", " + std::to_string(to) + ")";
    separator = ", ";
  });
  shown += ']';
}

} // namespace

void mgs_show_text(const char *text) { shown += text; }
void mgs_show_int(int64_t value) { shown += std::to_string(value); }
void mgs_show_float(double value) { shown += formatFloat(value); }
void mgs_show_string(const String *value) { shown += quote(textOf(value)); }

void mgs_show_collection(View view, ShowElement element, const char *name, const char *wrapName,
                         int64_t rank) {
  const Shape *shape = view.collection->shape;
  bool wraps = shape && shape->wraps;
  if (wraps)
    shown.append(wrapName).append(" (");
  if (*name)
    shown.append(name).append(" ");
  int64_t positions = shape ? shape->positions : view.size;
  NestedWriter writer(view, positions, element);
  if (shape && rank > 0)
    writer.write({shape->extents, static_cast<size_t>(rank)});
  else
    writer.write({&positions, 1});
  if (shape && rank == 0)
    showEdges(*shape);
  if (wraps)
    shown += ')';
}

String *mgs_take_shown() {
  String *string = newString(shown);
  shown.clear();
  return string;
}

void mgs_print_shown() {
  printLine(shown);
  shown.clear();
}

void mgs_print_string(const String *text) { printLine(textOf(text)); }

} // namespace mgs::runtime
