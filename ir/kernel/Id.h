#pragma once

#include <cstdint>

namespace mgs::ir::kernel {

/// A node of a kernel, by its place.
enum class Id : std::uint32_t {};

} // namespace mgs::ir::kernel
