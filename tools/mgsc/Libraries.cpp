#include "Libraries.h"

#include <llvm/Object/ObjectFile.h>

namespace mgs {

std::vector<FormatLibrary> formatLibrariesFor(std::string_view object) {
  std::vector<FormatLibrary> libraries{{"mgs_png_", "-lpng"}, {"mgs_gif_", "-lgif"}};
  const auto file = llvm::cantFail(llvm::object::ObjectFile::createObjectFile({object, "program"}));
  std::erase_if(libraries, [&](const FormatLibrary &library) {
    return llvm::none_of(file->symbols(), [&](const llvm::object::SymbolRef &symbol) {
      return (llvm::cantFail(symbol.getFlags()) & llvm::object::SymbolRef::SF_Undefined) != 0 &&
             llvm::cantFail(symbol.getName()).starts_with(library.entryPrefix);
    });
  });
  return libraries;
}

} // namespace mgs
