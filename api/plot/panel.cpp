#include "api/plot/panel.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/numbers/numbers.hpp"
#include "text/source.hpp"

namespace atomopt {
namespace {

constexpr double plot_width = 640;
constexpr double plot_height = 300;
constexpr double left_margin = 96;
constexpr double panel_height = plot_height + 76;
constexpr std::string_view feasible_color = "#d5eed8";

/// Users' text stays text, and is cut to fit.
std::string escaped(std::string_view text, std::size_t most) {
  const std::string clean = printable(text);
  std::string result;
  for (std::size_t at = 0, shown = 0; at < clean.size(); ++shown) {
    if (shown == most) return result + "…";
    const Character next = character_at(clean, at);
    const bool special = next.code == '<' || next.code == '>' || next.code == '&' || next.code == '"';
    result += special ? fmt::format("&#{};", static_cast<int>(next.code)) : clean.substr(at, next.length);
    at += next.length;
  }
  return result;
}

/// Of a positive number of any size.
double decimal_logarithm(const Rational& value) {
  const long exponent = binary_exponent(value);
  return std::log10(to_double(value / power_of_two(exponent))) + static_cast<double>(exponent) * std::log10(2.0);
}

/// Powers of ten, at most `most` of them.
std::vector<Rational> decades(const Range& range, int most) {
  const long first = std::lround(std::ceil(decimal_logarithm(range.from)));
  const long last = std::lround(std::floor(decimal_logarithm(range.to)));
  std::vector<Rational> values;
  for (long exponent = first; exponent <= last; exponent += (last - first) / most + 1)
    values.push_back(power(10, exponent));
  return values;
}

/// Multiples of 1, 2 or 5 times a power of ten, at most `most` of them.
std::vector<Rational> ticks(const Range& range, int most) {
  if (range.is_logarithmic) return decades(range, most);
  Rational step = power(10, (binary_exponent(range.width()) - 8) * 30103 / 100000 - 1);
  for (int k = 0; range.width() > most * step; ++k) step *= k % 3 == 1 ? Rational(5, 2) : Rational(2);
  std::vector<Rational> values;
  for (Rational value = round_to_grid(range.from / step, 0, Rounding::up) * step; value <= range.to; value += step)
    values.push_back(value);
  return values;
}

std::string stroke(const Pen& pen) {
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="1.8"{})", pen.color,
                     pen.dashed ? R"( stroke-dasharray="6 4")" : "");
}

}  // namespace

void Range::include(const Rational& value) {
  from = std::min(from, value);
  to = std::max(to, value);
}

double Range::share_at(const Rational& value) const {
  if (is_logarithmic)
    return value > 0 ? std::clamp(decimal_logarithm(value / from) / decimal_logarithm(to / from), -20.0, 20.0) : -20;
  return std::clamp(to_double((value - from) / width()), -20.0, 20.0);
}

Rational Range::at(const Rational& share) const {
  if (!is_logarithmic) return from + width() * share;
  const double exponent = to_double(share) * decimal_logarithm(to / from);
  return from * power(10, std::lround(exponent)) * exact(std::pow(10.0, exponent - std::round(exponent)));
}

Range Range::padded(const Rational& share) const {
  if (is_logarithmic) return {at(-share), at(1 + share), true};
  const Rational size = from == 0 ? Rational(1) : abs(from) / 2;
  const Rational margin = from == to ? size : width() * share;
  return {from - margin, to + margin};
}

double Panel::pixel_x(const Rational& x) const { return plot_width * x_.share_at(x); }
double Panel::pixel_y(const Rational& y) const { return plot_height * (1 - y_.share_at(y)); }

void Panel::add_legend(std::string_view sample, std::string_view label) {
  if (label.empty()) return;
  legend_ += fmt::format(R"svg(<g transform="translate({:.0f},-14)">{}<text x="28" y="4">{}</text></g>)svg"
                         "\n",
                         legend_width_, sample, escaped(label, 40));
  legend_width_ += 44 + 6.6 * static_cast<double>(std::min<std::size_t>(label.size(), 40));
}

void Panel::shade(const std::vector<FeasiblePart>& parts, std::string_view label) {
  for (const FeasiblePart& part : parts) {
    const double from = pixel_x(part.from.value_or(x_.from));
    const double to = pixel_x(part.to.value_or(x_.to));
    // A point or a sliver stays visible.
    const bool thin = to - from < 2;
    if (to < from || to < 0 || from > plot_width) continue;
    body_ += fmt::format(R"(<rect x="{:.1f}" width="{:.1f}" height="{}" fill="{}"/>)"
                         "\n",
                         thin ? from - 1 : from, thin ? 2 : to - from, plot_height, thin ? "#6fbf7a" : feasible_color);
  }
  add_legend(fmt::format(R"(<rect y="-6" width="22" height="12" fill="{}"/>)", feasible_color), label);
}

void Panel::draw(const Curve& curve, const Pen& pen, std::string_view label) {
  draw_broken({curve.begin(), curve.end()}, pen, label);
}

void Panel::draw_broken(const std::vector<std::optional<Rational>>& curve, const Pen& pen, std::string_view label) {
  std::string points;
  const auto end_line = [&] {
    if (!points.empty())
      body_ += fmt::format(R"(<polyline points="{}" stroke-linejoin="round" {}/>)"
                           "\n",
                           std::exchange(points, ""), stroke(pen));
  };
  for (int k = 0; k < count(curve); ++k) {
    const std::optional<Rational>& value = curve[k];
    const std::optional<Rational>& before = curve[std::max(k - 1, 0)];
    if (!value || (before && std::min(*before, *value) < y_.from && std::max(*before, *value) > y_.to)) end_line();
    if (value) points += fmt::format("{:.2f},{:.1f} ", plot_width * k / (count(curve) - 1), pixel_y(*value));
  }
  end_line();
  add_legend(fmt::format(R"(<path d="M0 0h22" {}/>)", stroke(pen)), label);
}

void Panel::mark(const std::vector<std::pair<Rational, Rational>>& points, std::string_view label,
                 std::string_view color) {
  if (points.empty()) return;
  const auto dot = [&](double x, double y) {
    return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="4.5" fill="{}" stroke="white"/>)", x, y, color);
  };
  for (const auto& [position, value] : points) body_ += dot(pixel_x(position), pixel_y(value)) + "\n";
  add_legend(dot(14, 0), label);
}

void Panel::show_optimum(const Solution& solution, Sense sense) {
  const bool maximum = sense == Sense::maximize;
  const std::optional<Rational>& bound = maximum ? solution.rational_upper : solution.rational_lower;
  if (bound) {
    const Rational& level = *bound;
    draw({level, level}, {mark_color, true},
         "proven bound " + to_decimal(level, 8, maximum ? Rounding::up : Rounding::down));
  }
  std::vector<std::pair<Rational, Rational>> points;
  for (const Rational& point : solution.rational_points) points.emplace_back(point, solution.rational_value);
  mark(points, maximum ? "maximizer" : "minimizer");
}

void Panel::stems(const std::vector<std::pair<Rational, Rational>>& tops, std::string_view color,
                  std::string_view label) {
  const auto stem = [&](double x, double foot, double top) {
    return fmt::format(
        R"(<path d="M{0:.1f} {1:.1f}V{2:.1f}" {3}/><circle cx="{0:.1f}" cy="{2:.1f}" r="4" fill="{4}"/>)", x, foot, top,
        stroke({color}), color);
  };
  for (const auto& [position, height] : tops) body_ += stem(pixel_x(position), pixel_y(0), pixel_y(height)) + "\n";
  add_legend(stem(14, 7, -3), label);
}

std::string Panel::axes() const {
  constexpr std::string_view grid = R"(<path d="{}" stroke="black" stroke-opacity="{}"/>)";
  std::string text;
  for (const Rational& x : ticks(x_, to_decimal(x_.from, 2) == to_decimal(x_.to, 2) ? 5 : 9)) {
    text += fmt::format(grid, fmt::format("M{:.1f} 0v{}", pixel_x(x), plot_height), x == 0 ? 0.35 : 0.08);
    text += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)"
                        "\n",
                        pixel_x(x), plot_height + 17, to_decimal(x));
  }
  for (const Rational& y : ticks(y_, 7)) {
    const std::string plain = to_decimal(y);
    text += fmt::format(grid, fmt::format("M0 {:.1f}h{}", pixel_y(y), plot_width), y == 0 ? 0.35 : 0.08);
    text += fmt::format(R"(<text x="-7" y="{:.1f}" text-anchor="end">{}</text>)"
                        "\n",
                        pixel_y(y) + 4,
                        plain.size() > 12 && std::isnormal(to_double(y)) ? fmt::format("{:.7g}", to_double(y)) : plain);
  }
  return text +
         fmt::format(
             R"(<rect width="{}" height="{}" fill="none" stroke="#555"/><text x="{}" y="{}" text-anchor="middle" font-style="italic">{}</text>)"
             "\n",
             plot_width, plot_height, plot_width / 2, plot_height + 34, escaped(x_label_, 40));
}

std::string to_svg(std::string_view title, const std::vector<Panel>& panels) {
  const double width = left_margin + plot_width + 32;
  const double height = 36 + panel_height * count(panels);
  std::string text = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="sans-serif" font-size="12">)"
      "\n"
      R"(<title>{2}</title><rect width="{0}" height="{1}" fill="white"/><text x="{3}" y="24" font-size="14" font-weight="bold">{2}</text>)"
      "\n"
      R"(<clipPath id="plot"><rect width="{4}" height="{5}"/></clipPath>)"
      "\n",
      width, height, escaped(title, 76), left_margin, plot_width, plot_height);
  for (int k = 0; k < count(panels); ++k) {
    text += fmt::format(R"svg(<g transform="translate({},{})"><g clip-path="url(#plot)">)svg"
                        "\n{}</g>\n{}{}</g>\n",
                        left_margin, 66 + k * panel_height, panels[k].body_, panels[k].axes(), panels[k].legend_);
  }
  return text + "</svg>\n";
}

}  // namespace atomopt
