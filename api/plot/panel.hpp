// Curves on a pair of axes, as SVG. Coordinates are exact, so a panel can show numbers beyond the range of doubles.
#pragma once

#include <array>
#include <atomopt/solve.hpp>

namespace atomopt {

struct Range {
  static Range of(const Rational& value) { return {value, value}; }
  void include(const Rational& value);
  Rational width() const { return to - from; }
  /// Wider by this share on each side. A single point gets a width near its own size.
  Range padded(const Rational& share) const;

  /// The value at this share of the way along an axis.
  Rational at(const Rational& share) const;
  /// The reverse, but no further than 20 widths outside.
  double share_at(const Rational& value) const;

  Rational from;
  Rational to;
  /// Then both ends must be positive.
  bool is_logarithmic = false;
};

/// Values at evenly spaced points from one end of a panel to the other.
using Curve = std::vector<Rational>;

inline constexpr std::string_view objective_color = "#1f5fa8";
inline constexpr std::string_view mark_color = "#c62828";
inline constexpr std::array<std::string_view, 4> constraint_colors{"#e07b00", "#7b3fa0", "#00838f", "#8d6e63"};

struct Pen {
  std::string_view color;
  bool dashed = false;
};

class Panel {
 public:
  Panel(Range x, Range y, std::string x_label) : x_(std::move(x)), y_(std::move(y)), x_label_(std::move(x_label)) {}

  void shade(const std::vector<FeasiblePart>& parts, std::string_view label);
  void draw(const Curve& curve, const Pen& pen, std::string_view label);
  /// With a break at each missing value, and at each jump across the whole height.
  void draw_broken(const std::vector<std::optional<Rational>>& curve, const Pen& pen, std::string_view label);
  /// A dot at each (position, value).
  void mark(const std::vector<std::pair<Rational, Rational>>& points, std::string_view label,
            std::string_view color = mark_color);
  /// The proven bound and the optimal points.
  void show_optimum(const Solution& solution, Sense sense);
  /// A line from height 0 up to each (position, height), with a dot on top.
  void stems(const std::vector<std::pair<Rational, Rational>>& tops, std::string_view color, std::string_view label);

  /// The panels one above the other, under a title.
  friend std::string to_svg(std::string_view title, const std::vector<Panel>& panels);

 private:
  double pixel_x(const Rational& x) const;
  double pixel_y(const Rational& y) const;
  void add_legend(std::string_view sample, std::string_view label);
  std::string axes() const;

  Range x_;
  Range y_;
  std::string x_label_;
  std::string body_;
  std::string legend_;
  double legend_width_ = 0;
};

std::string to_svg(std::string_view title, const std::vector<Panel>& panels);

}  // namespace atomopt
