#pragma once

namespace mgs::lsp {

/// `mgsc lsp`: speaks the Language Server Protocol on standard input and output. Gives the exit
/// status, which is 0 only if the client asked it to shut down.
int serve();

} // namespace mgs::lsp
