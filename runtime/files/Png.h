#pragma once

#include "runtime/files/Picture.h"

#include <string>

namespace mgs::runtime {

/// Takes any kind of PNG. Transparent pixels are laid over white.
Picture decodePng(const std::string &name, std::string_view bytes);

} // namespace mgs::runtime
