// `write_paths`: polylines, scaled alike on both axes to fill the page, with y upwards.
#include "runtime/Collections.h"
#include "runtime/FileAbi.h"
#include "runtime/files/Svg.h"

#include <algorithm>
#include <vector>

namespace mgs::runtime {

void mgs_write_paths(const char *place, const String *path, View lines) {
  constexpr double side = 600, margin = 20;
  Bounds bounds;
  std::vector<Point> points;
  for (View line : spanOf<View>(lines)) {
    std::ranges::copy(spanOf<Point>(line), std::back_inserter(points));
    points.push_back({NAN, NAN});
  }
  bounds.include(points);
  if (bounds.x.isEmpty())
    bounds = {{0, 0}, {0, 0}};
  double radius = std::max(bounds.x.radius(), bounds.y.radius());
  auto scaled = [&](double length) { return radius > 0 ? length / radius * side / 2 : 0; };
  Point centre{margin + scaled(bounds.x.radius()), margin + scaled(bounds.y.radius())};
  auto toPage = [&](Point point) {
    return Point{centre.x + scaled(point.x - bounds.x.middle()),
                 centre.y - scaled(point.y - bounds.y.middle())};
  };
  reportingAt(place, [&] {
    Svg svg(path, std::ceil(2 * centre.x), std::ceil(2 * centre.y));
    svg.addLine(points, toPage, "#1b5e3b", 1);
    svg.commit();
  });
}

} // namespace mgs::runtime
