#include "check/series_floor.hpp"

namespace atomopt {
namespace {

constexpr int most_spans = 4000;

}  // namespace

SeriesFloor::SeriesFloor(ScaledSeries series, const Rational& weight, const Rational& shift)
    : series_(std::move(series)), unit_(abs(weight) * power_of_two(series_.exponent)) {
  series_.offset = shift + weight * series_.offset;
  for (double& term : series_.terms) term *= weight.sign();
}

double SeriesFloor::in_units(const Rational& level) const {
  return to_real<double>((level - series_.offset) / unit_, Rounding::up);
}

// The power takes fewer than 1,000 roundings, and the tail is about 1 at most.
double SeriesFloor::error(double reach) const {
  double tail = series_.tail;
  for (int rest = series_.order; rest > 0; rest /= 2, reach *= reach) tail *= rest % 2 == 1 ? reach : 1;
  return (series_.noise + tail) * 1.001 + 1024 * underflow_bound<double>();
}

// A lower level visits only spans that a higher one visits too, so whatever passes at one level passes below it.
std::optional<double> SeriesFloor::find_dip(const Rational& level) const {
  constexpr double least_width = 0x1p-40;
  const double floor = in_units(level);
  std::vector<std::pair<double, double>> pending{{series_.start, 1.0}};
  for (int visited = 0; !pending.empty(); ++visited) {
    const auto [from, to] = pending.back();
    pending.pop_back();
    const Span<double> span(from, to);
    const TaylorModel<double> enclosure = model(span);
    if (std::nextafter(enclosure.lower(span) - error(span.reach), -HUGE_VAL) >= floor) continue;
    const bool is_hopeless = !(enclosure.terms[0] - error(std::abs(span.center)) > floor);
    if (is_hopeless || visited > most_spans || to - from < least_width) return span.center;
    pending.emplace_back(span.center, to);
    pending.emplace_back(from, span.center);
  }
  return std::nullopt;
}

std::vector<std::pair<double, double>> SeriesFloor::low_spans(const Rational& level, const Rational& floor) const {
  constexpr double least_width = 0x1p-24;
  const double top = in_units(level);
  const double margin = top - in_units(floor);
  std::vector<std::pair<double, double>> found;
  std::vector<std::pair<double, double>> pending{{series_.start, 1.0}};
  for (int visited = 0; !pending.empty(); ++visited) {
    const auto [from, to] = pending.back();
    pending.pop_back();
    const Span<double> span(from, to);
    const TaylorModel<double> enclosure = model(span);
    const double blur = error(span.reach);
    if (enclosure.lower(span) - blur > top) continue;
    if (enclosure.size_from(1) > 8 * (margin + blur + enclosure.noise) && to - from > least_width &&
        visited < most_spans) {
      pending.emplace_back(span.center, to);
      pending.emplace_back(from, span.center);
    } else if (!found.empty() && found.back().second == from) {
      found.back().second = to;
    } else {
      found.emplace_back(from, to);
    }
  }
  return found;
}

}  // namespace atomopt
