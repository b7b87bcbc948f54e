#include "runtime/files/Svg.h"

#include "runtime/Numbers.h"
#include "runtime/files/Text.h"

#include <algorithm>

namespace mgs::runtime {

void Bounds::include(std::span<const Point> points) {
  for (Point point : points)
    if (point.isFinite()) {
      x = {std::min(x.low, point.x), std::max(x.high, point.x)};
      y = {std::min(y.low, point.y), std::max(y.high, point.y)};
    }
}

std::string pixels(double length) {
  std::string text = formatFloat(std::round(length * 10) / 10);
  return text.ends_with(".0") ? text.substr(0, text.size() - 2) : text;
}

Svg::Svg(const String *path, double width, double height) : file(path) {
  file.write(R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" + pixels(width) +
             R"(" height=")" + pixels(height) + R"(" viewBox="0 0 )" + pixels(width) + " " +
             pixels(height) +
             R"(" font-family="sans-serif" font-size="13" stroke-linecap="round")"
             R"( stroke-linejoin="round">)"
             "\n");
  add("rect", {{"width", "100%"}, {"height", "100%"}, {"fill", "white"}});
}

void Svg::add(std::string_view tag, Attributes attributes, std::string_view text) {
  std::string element = std::string("<").append(tag);
  for (const auto &[name, value] : attributes)
    element.append(" ").append(name).append("=\"").append(value).append("\"");
  if (text.empty())
    element += "/>\n";
  else
    element.append(">").append(escapeXml(text)).append("</").append(tag).append(">\n");
  file.write(element);
}

void Svg::addLine(std::span<const Point> points, const std::function<Point(Point)> &toPage,
                  const char *colour, double thickness) {
  // XML parsers limit the length of an attribute.
  constexpr size_t longestPath = 1 << 20;
  std::string path;
  auto flush = [&] {
    add("path",
        {{"d", path}, {"fill", "none"}, {"stroke", colour}, {"stroke-width", pixels(thickness)}});
    path.clear();
  };
  std::string last;
  for (Point point : points) {
    if (!point.isFinite()) {
      last.clear();
      continue;
    }
    Point onPage = toPage(point);
    std::string next = pixels(onPage.x) + " " + pixels(onPage.y);
    if (next == last)
      continue;
    // A line of no length shows a lone point as a dot.
    if (last.empty())
      path.append("M").append(next).append("h0");
    else
      path.append(path.empty() ? "M" + last : "").append("L").append(next);
    last = next;
    if (path.size() > longestPath)
      flush();
  }
  if (!path.empty())
    flush();
}

void Svg::commit() {
  file.write("</svg>\n");
  file.commit();
}

} // namespace mgs::runtime
