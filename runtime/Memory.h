// Blocks of raw memory. Running out is reported, never returned.
#pragma once

#include <cstddef>
#include <cstdint>

namespace mgs::runtime {

/// A block of a page or more starts on a cache line. Its size must be given back when it is resized
/// or freed.
std::byte *allocate(size_t bytes);
std::byte *allocateZeroed(size_t bytes);
std::byte *reallocate(std::byte *block, size_t oldBytes, size_t newBytes);
void deallocate(std::byte *block, size_t bytes);

/// `count * size`, or the error for lack of memory if no machine could hold that.
size_t arrayBytes(int64_t count, int64_t size);

/// How many blocks have been allocated and not freed.
int64_t liveBlocks();

/// The bytes that this process can use before the kernel would kill it or refuse.
size_t usableMemory();

/// Tunes malloc, and makes the kernel refuse memory past `bytes`, which can be reported; being
/// killed cannot.
void setUpMemory(size_t bytes);

} // namespace mgs::runtime
