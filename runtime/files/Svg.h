// The little of SVG that charts and line drawings need.
#pragma once

#include "runtime/Abi.h"
#include "runtime/files/Disk.h"

#include <cmath>
#include <functional>
#include <span>

namespace mgs::runtime {

struct Point {
  double x, y;

  bool isFinite() const { return std::isfinite(x) && std::isfinite(y); }
};

struct Interval {
  double low = HUGE_VAL, high = -HUGE_VAL;

  bool isEmpty() const { return low > high; }
  /// Half the length, which unlike the whole cannot overflow.
  double radius() const { return high / 2 - low / 2; }
  double middle() const { return high / 2 + low / 2; }
};

/// The box around the finite points.
struct Bounds {
  Interval x, y;

  void include(std::span<const Point> points);
};

class Svg {
public:
  using Attributes = std::initializer_list<std::pair<const char *, std::string>>;

  /// Starts a white page.
  Svg(const String *path, double width, double height);

  /// The values of attributes must need no escaping.
  void add(std::string_view tag, Attributes attributes, std::string_view text = {});
  /// Joins the points, after `toPage`. One that is not finite leaves a gap.
  void addLine(std::span<const Point> points, const std::function<Point(Point)> &toPage,
               const char *colour, double thickness);
  void commit();

private:
  OutputFile file;
};

/// A length on the page, to a tenth of a pixel.
std::string pixels(double length);

} // namespace mgs::runtime
