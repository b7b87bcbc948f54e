// The answers to an editor's questions about a place. Each is null if there is nothing to say.

#pragma once

#include "lsp/Analysis.h"
#include "lsp/Protocol.h"

namespace mgs::lsp {

/// The text that an editor has open.
struct Document {
  std::string uri;
  std::unique_ptr<Analysis> analysis;

  /// The protocol's `Location`. The place may be in an imported file.
  json::Object locate(SourceLocation place) const;
};

json::Array diagnosticsOf(const Document &document);
json::Value hover(const Document &document, Position position);
json::Value definition(const Document &document, Position position);
json::Value completion(const Document &document, Position position);

} // namespace mgs::lsp
