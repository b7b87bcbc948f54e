// The life of the server and of its documents. Each change is analysed from scratch, which for a
// program of ordinary size takes less time than a keystroke.

#include "lsp/Server.h"

#include "Files.h"
#include "lsp/Queries.h"
#include "lsp/Transport.h"

#include <chrono>
#include <map>

namespace mgs::lsp {
namespace {

/// JSON-RPC's and the protocol's error codes.
enum class Fault : std::int16_t {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  ServerNotInitialized = -32002,
};

/// A text that takes longer than this to analyse waits for a pause in the typing.
constexpr std::chrono::milliseconds keystroke{50};

struct OpenFile {
  Document document;
  std::string text;
  std::optional<std::int64_t> version = {};
  bool isStale = true, isSlow = false;
};

json::Object capabilities() {
  constexpr int incrementalChanges = 2;
  return json::Object{
      {"textDocumentSync",
       json::Object{{"openClose", true}, {"change", incrementalChanges}, {"save", true}}},
      {"hoverProvider", true},
      {"definitionProvider", true},
      {"completionProvider", json::Object{{"triggerCharacters", json::Array{"."}}}}};
}

void reply(const json::Value &id, json::Value result) {
  send(json::Object{{"id", id}, {"result", std::move(result)}});
}

void refuse(const json::Value &id, Fault fault, const std::string &message) {
  send(json::Object{
      {"id", id},
      {"error", json::Object{{"code", static_cast<int>(fault)}, {"message", message}}}});
}

void publish(const OpenFile &file, json::Array diagnostics) {
  json::Object parameters{{"uri", file.document.uri}, {"diagnostics", std::move(diagnostics)}};
  if (file.version)
    parameters["version"] = *file.version;
  send(json::Object{{"method", "textDocument/publishDiagnostics"},
                    {"params", std::move(parameters)}});
}

std::optional<Position> positionIn(const json::Object &object, llvm::StringRef key) {
  const json::Value *value = object.get(key);
  json::Path::Root root;
  Position position;
  return value && fromJSON(*value, position, root) ? std::optional(position) : std::nullopt;
}

/// A change without a range replaces the whole text.
void applyChange(std::string &text, const json::Value &change) {
  const json::Object *fields = change.getAsObject();
  const std::optional<llvm::StringRef> inserted = fields ? fields->getString("text") : std::nullopt;
  const json::Object *range = inserted ? fields->getObject("range") : nullptr;
  if (inserted && !range) {
    text = *inserted;
    return;
  }
  const std::optional<Position> start = range ? positionIn(*range, "start") : std::nullopt;
  const std::optional<Position> end = range ? positionIn(*range, "end") : std::nullopt;
  if (!start || !end) {
    complain("a change needs a text, and a range needs a start and an end");
    return;
  }
  const std::size_t first = offsetOf(text, *start);
  text.replace(first, std::max(first, offsetOf(text, *end)) - first, *inserted);
}

class Server {
public:
  int run() {
    openTransport();
    while (!hasExited) {
      const std::optional<std::string> text = receive();
      if (!text)
        break;
      if (llvm::Expected<json::Value> message = parseMessage(*text))
        dispatch(*message);
      else
        refuse(nullptr, Fault::ParseError, toString(message.takeError()));
      for (auto &[uri, file] : files)
        if (!file.isSlow || !isInputWaiting())
          refresh(file);
    }
    return phase == Phase::ShutDown ? 0 : 1;
  }

private:
  enum class Phase : std::uint8_t { Starting, Serving, ShutDown };

  void dispatch(const json::Value &value) {
    const json::Object none;
    const json::Object &message = value.getAsObject() ? *value.getAsObject() : none;
    const json::Object &parameters =
        message.getObject("params") ? *message.getObject("params") : none;
    const json::Value *id = message.get("id");
    const std::optional<llvm::StringRef> method = message.getString("method");
    if (!method)
      refuse(id ? *id : nullptr, Fault::InvalidRequest, "a message needs a method");
    else if (id)
      answer(*id, *method, parameters);
    else if (method == "exit")
      hasExited = true;
    else if (phase == Phase::Serving)
      notice(*method, parameters);
  }

  void answer(const json::Value &id, llvm::StringRef method, const json::Object &parameters) {
    if (phase == Phase::Starting && method == "initialize") {
      phase = Phase::Serving;
      reply(id, json::Object{{"capabilities", capabilities()},
                             {"serverInfo", json::Object{{"name", "mgsc"}}}});
    } else if (phase == Phase::Starting) {
      refuse(id, Fault::ServerNotInitialized, "`initialize` must come first");
    } else if (phase == Phase::ShutDown || method == "initialize") {
      refuse(id, Fault::InvalidRequest, "it is too late for `" + method.str() + "`");
    } else if (method == "shutdown") {
      phase = Phase::ShutDown;
      reply(id, nullptr);
    } else if (method == "textDocument/hover") {
      ask(id, parameters, hover);
    } else if (method == "textDocument/definition") {
      ask(id, parameters, definition);
    } else if (method == "textDocument/completion") {
      ask(id, parameters, completion);
    } else {
      refuse(id, Fault::MethodNotFound, "there is no method `" + method.str() + "`");
    }
  }

  void ask(const json::Value &id, const json::Object &parameters,
           json::Value (*query)(const Document &, Position)) {
    const std::optional<Position> position = positionIn(parameters, "position");
    const std::optional<std::string> uri = uriIn(parameters);
    if (!position || !uri) {
      refuse(id, Fault::InvalidParams, "this needs a document and a position");
    } else if (const auto file = files.find(*uri); file == files.end()) {
      reply(id, nullptr);
    } else {
      refresh(file->second);
      reply(id, query(file->second.document, *position));
    }
  }

  /// A notification cannot be refused, so one that makes no sense is dropped.
  void notice(llvm::StringRef method, const json::Object &parameters) {
    const std::optional<std::string> uri = uriIn(parameters);
    if (!uri)
      return;
    const json::Object &item = *parameters.getObject("textDocument");
    if (const auto text = item.getString("text"); text && method == "textDocument/didOpen")
      files[*uri] = {{*uri, nullptr}, text->str(), item.getInteger("version")};
    const auto found = files.find(*uri);
    if (found == files.end())
      return;
    OpenFile &file = found->second;
    const json::Array *changes = parameters.getArray("contentChanges");
    if (changes && method == "textDocument/didChange") {
      for (const json::Value &change : *changes)
        applyChange(file.text, change);
      file.version = item.getInteger("version");
      file.isStale = true;
    } else if (method == "textDocument/didSave") {
      // The others may import it.
      for (auto &[otherUri, other] : files)
        other.isStale |= otherUri != *uri;
    } else if (method == "textDocument/didClose") {
      publish(file, {});
      files.erase(found);
    }
  }

  static std::optional<std::string> uriIn(const json::Object &parameters) {
    const json::Object *item = parameters.getObject("textDocument");
    const std::optional<llvm::StringRef> uri = item ? item->getString("uri") : std::nullopt;
    return uri ? std::optional(uri->str()) : std::nullopt;
  }

  static void refresh(OpenFile &file) {
    if (!std::exchange(file.isStale, false))
      return;
    const auto start = std::chrono::steady_clock::now();
    std::unique_ptr<Analysis> &analysis = file.document.analysis;
    const std::string path = pathOf(file.document.uri);
    analysis = std::make_unique<Analysis>(path, file.text);
    analysis->checkInstances();
    publish(file, diagnosticsOf(file.document));
    // The diagnostics are the compiler's own, but questions are better answered from a mended text.
    if (const std::optional<std::string> mended = analysis->withPhrasesParted())
      analysis = std::make_unique<Analysis>(path, *mended);
    file.isSlow = std::chrono::steady_clock::now() - start > keystroke;
  }

  std::map<std::string, OpenFile> files;
  Phase phase = Phase::Starting;
  bool hasExited = false;
};

} // namespace

int serve() { return Server().run(); }

} // namespace mgs::lsp
