// JSON-RPC messages on standard input and output, each after a `Content-Length` header.

#pragma once

#include <llvm/Support/JSON.h>

namespace mgs::lsp {

namespace json = llvm::json;

/// Makes reading go no further than it must, so that `isInputWaiting` need only ask the kernel.
void openTransport();

/// The text of the next message. Nothing at the end of the input, or, after a complaint, if the
/// header is so broken that no later message could be found.
std::optional<std::string> receive();

/// As `json::parse`, but refuses nesting that could overflow the stack.
llvm::Expected<json::Value> parseMessage(llvm::StringRef text);

/// Whether the client has already sent more.
bool isInputWaiting();

void send(json::Object message);

} // namespace mgs::lsp
