#include "lsp/Transport.h"

#include "Files.h"

#include "runtime/Streams.h"

#include <fmt/core.h>

#include <sys/ioctl.h>
#include <unistd.h>

namespace mgs::lsp {
namespace {

constexpr std::size_t maxHeaderBytes = 1024;
/// Room for the largest source file, however it is escaped.
constexpr std::size_t maxMessageBytes = 8 * maxSourceBytes;
constexpr int maxDepth = 1000;

bool readExactly(std::span<char> bytes) { return runtime::readBlock(stdin, bytes) == bytes.size(); }

std::optional<std::string> readHeaderLine() {
  std::string line;
  for (char byte = 0; byte != '\n' && line.size() < maxHeaderBytes; line += byte)
    if (!readExactly({&byte, 1}))
      return std::nullopt;
  return line;
}

} // namespace

void openTransport() { std::setvbuf(stdin, nullptr, _IONBF, 0); }

std::optional<std::string> receive() {
  std::optional<std::size_t> length;
  while (const std::optional<std::string> line = readHeaderLine()) {
    const auto [name, value] = llvm::StringRef(*line).trim().split(':');
    if (name.empty() && length) {
      std::string text(*length, '\0');
      return readExactly(text) ? std::optional(std::move(text)) : std::nullopt;
    }
    const bool isLength = name.equals_insensitive("Content-Length");
    if (!line->ends_with('\n') || value.empty() ||
        (isLength &&
         (value.trim().getAsInteger(10, length.emplace()) || *length > maxMessageBytes))) {
      complain(fmt::format("a message must start with a Content-Length of at most {} MB",
                           maxMessageBytes >> 20));
      break;
    }
  }
  return std::nullopt;
}

llvm::Expected<json::Value> parseMessage(llvm::StringRef text) {
  int depth = 0;
  bool inString = false;
  for (std::size_t at = 0; at < text.size() && depth <= maxDepth; ++at) {
    const char c = text[at];
    if (c == '"')
      inString = !inString;
    else if (inString)
      at += c == '\\';
    else
      depth += (c == '[' || c == '{') - (c == ']' || c == '}');
  }
  if (depth > maxDepth)
    return llvm::createStringError("the message is nested too deeply");
  return json::parse(text);
}

bool isInputWaiting() {
  int bytes = 0;
  return ioctl(STDIN_FILENO, FIONREAD, &bytes) == 0 && bytes > 0;
}

void send(json::Object message) {
  message["jsonrpc"] = "2.0";
  std::string text;
  llvm::raw_string_ostream(text) << json::Value(std::move(message));
  writeFile(standardStream, fmt::format("Content-Length: {}\r\n\r\n{}", text.size(), text));
}

} // namespace mgs::lsp
