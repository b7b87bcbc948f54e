// Reference counts, for objects and for the pointers inside arrays of values.
#pragma once

#include "runtime/Abi.h"

#include <cstring>

namespace mgs::runtime {

// These copy pointers too. NOLINTBEGIN(bugprone-sizeof-expression)
template <class T> T load(const std::byte *address) {
  T value;
  std::memcpy(static_cast<void *>(&value), address, sizeof(T));
  return value;
}

template <class T> void store(std::byte *address, T value) {
  std::memcpy(address, static_cast<const void *>(&value), sizeof(T));
}
// NOLINTEND(bugprone-sizeof-expression)

inline void retain(Object &object) { ++object.references; }

inline void release(Object &object) {
  if (--object.references == 0)
    mgs_free(&object);
}

template <class Visit>
void forEachPointer(const Layout &layout, const std::byte *begin, const std::byte *end,
                    Visit visit) {
  if (layout.pointerCount == 0)
    return;
  for (; begin != end; begin += layout.size)
    for (int64_t i = 0; i < layout.pointerCount; ++i)
      if (auto *object = load<Object *>(begin + layout.pointerOffsets[i]))
        visit(*object);
}

inline void retainValues(const Layout &layout, const std::byte *begin, const std::byte *end) {
  forEachPointer(layout, begin, end, [](Object &object) { retain(object); });
}

inline void releaseValues(const Layout &layout, const std::byte *begin, const std::byte *end) {
  forEachPointer(layout, begin, end, [](Object &object) { release(object); });
}

/// Copies values and retains what they point to. Returns the end of the copy.
std::byte *copyValues(const Layout &layout, const std::byte *begin, const std::byte *end,
                      std::byte *to);

} // namespace mgs::runtime
