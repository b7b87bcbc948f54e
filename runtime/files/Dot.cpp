// `write_dot`: a graph in the language of Graphviz.
#include "runtime/Collections.h"
#include "runtime/FileAbi.h"
#include "runtime/Shapes.h"
#include "runtime/Strings.h"
#include "runtime/files/Disk.h"
#include "runtime/files/Text.h"

namespace mgs::runtime {
namespace {

/// Graphviz reads entities in a label as XML does, and has escapes of its own, such as `\N`.
std::string labelFor(std::string_view text) {
  // It also limits the length of one quoted piece.
  constexpr size_t longestPiece = 4000;
  std::string label = "\"";
  size_t pieceStart = 0;
  for (char c : escapeXml(withUnixLineEnds(text))) {
    if (label.size() - pieceStart > longestPiece && startsCodePoint(c))
      pieceStart = label.append("\" + \"").size();
    label += c == '\\' ? "\\\\" : c == '\n' ? "\\n" : std::string_view(&c, 1);
  }
  return label + '"';
}

} // namespace

void mgs_write_dot(const char *place, const String *path, View labels) {
  reportingAt(place, [&] {
    OutputFile file(path);
    file.write("graph {\n");
    int64_t vertex = 0;
    for (const String *label : spanOf<const String *>(labels))
      file.write("  " + std::to_string(vertex++) + " [label=" + labelFor(textOf(label)) + "];\n");
    forEachEdge(*labels.collection->shape, [&](int64_t from, int64_t to) {
      file.write("  " + std::to_string(from) + " -- " + std::to_string(to) + ";\n");
    });
    file.write("}\n");
    file.commit();
  });
}

} // namespace mgs::runtime
