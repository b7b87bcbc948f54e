// Freeing never recurses. A dead object no longer needs its count, so that field links it into a
// list of the objects that are waiting to be taken apart.
#include "runtime/Objects.h"

#include "runtime/Memory.h"
#include "runtime/Shapes.h"
#include "runtime/Tally.h"
#include "runtime/planes/Planes.h"

#include <bit>

namespace mgs::runtime {
namespace {

Object *waiting = nullptr;
bool freeing = false;

/// Releases what the object refers to, and returns its size.
size_t dismantle(Object &object) {
  const Layout &layout = *object.layout;
  auto *start = reinterpret_cast<std::byte *>(&object);
  switch (layout.form) {
  case Form::Box:
    releaseValues(layout, start + sizeof object, start + sizeof object + layout.size);
    return sizeof object + layout.size;
  case Form::String: return sizeof(String) + reinterpret_cast<String &>(object).length;
  case Form::Shape: return shapeBytes(reinterpret_cast<Shape &>(object));
  case Form::Collection: break;
  }
  auto &collection = reinterpret_cast<Collection &>(object);
  if (collection.begin)
    releaseValues(layout, collection.begin, collection.end);
  delete collection.tally;
  delete collection.planes;
  if (collection.shape)
    release(collection.shape->object);
  return collection.limit - start;
}

} // namespace

std::byte *copyValues(const Layout &layout, const std::byte *begin, const std::byte *end,
                      std::byte *to) {
  std::memcpy(to, begin, end - begin);
  retainValues(layout, begin, end);
  return to + (end - begin);
}

Object *mgs_new_box(const Layout *layout) {
  return new (allocate(sizeof(Object) + layout->size)) Object{1, layout};
}

Object *mgs_unshare_box(Object *box) {
  if (box->references == 1)
    return box;
  Object *copy = mgs_new_box(box->layout);
  const auto *contents = reinterpret_cast<const std::byte *>(box + 1);
  copyValues(*box->layout, contents, contents + box->layout->size,
             reinterpret_cast<std::byte *>(copy + 1));
  release(*box);
  return copy;
}

void mgs_free(Object *object) {
  if (freeing) {
    object->references = std::bit_cast<int64_t>(waiting);
    waiting = object;
    return;
  }
  freeing = true;
  while (object) {
    deallocate(reinterpret_cast<std::byte *>(object), dismantle(*object));
    object = waiting;
    if (waiting)
      waiting = std::bit_cast<Object *>(waiting->references);
  }
  freeing = false;
}

} // namespace mgs::runtime
