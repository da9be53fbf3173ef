#include "model/enclosure/balls/data_rows.hpp"

#include "model/enclosure/doubles/row_sum.hpp"

namespace atomopt {

struct RowsEnclosed {
  std::optional<RowSum> sum;
  std::map<std::tuple<Place, Place, Anchor>, RowSum::Total> totals = {};
};

namespace {

RowModel shared_model(Evaluator& evaluator, int node) {
  const std::optional<Rational> lower = evaluator.lower(node);
  const std::optional<Rational> upper = evaluator.upper(node);
  const DoubleRange range{lower ? to_real<double>(*lower, Rounding::down) : -infinity<double>(),
                          upper ? to_real<double>(*upper, Rounding::up) : infinity<double>()};
  RowModel model = RowModel::of(range, evaluator.domain(node) == Domain::everywhere);
  const std::optional<ScaledSeries> series = range.lower < range.upper ? evaluator.series(node) : std::nullopt;
  constexpr long widest_exponent = 400;
  if (!series || std::abs(series->exponent) > widest_exponent || !range.is_finite()) return model;
  const double unit = std::ldexp(1, static_cast<int>(series->exponent));
  model.terms[0] = to_real<double>(series->offset);
  if (!isfinite(model.terms[0])) return RowModel::of(range, model.is_defined);
  model.length = std::min(count(series->terms), RowModel::most_terms);
  double error = series->noise + series->tail;
  for (int k = 1; k < count(series->terms); ++k) {
    if (k < model.length) model.terms.at(k) = unit * series->terms[k];
    error += abs(series->terms[k]) * (k < model.length ? 0x1p-52 : 1 + 0x1p-52);
  }
  model.error =
      (unit * error + to_real<double>(abs(series->offset - exact(model.terms[0])), Rounding::up)) * (1 + 0x1p-40) +
      0x1p-500;
  return model.tighten();
}

Dyadic dyadic_of(double value, const Dyadic& if_unknown) {
  Dyadic end;
  arf_set_d(end, value);
  return isfinite(value) ? end : if_unknown;
}

BallSeries series_of_model(const RowModel& model, int order) {
  BallSeries series{{}, {}, std::max(order, model.length)};
  for (int k = 0; k < model.length; ++k) {
    Ball term;
    arb_set_d(term, model.terms.at(k));
    if (k == 0) mag_set_d(arb_radref(term), model.error);
    arb_poly_set_coeff_arb(series.terms, k, term);
  }
  return series;
}

}  // namespace

Enclosure enclose_rows(const RowTape& rows, int self, const Enclosure& any_row, Evaluator& of_term,
                       const Segment& segment, Watch& watch) {
  const Bounds times(Rational(rows.rows));
  Enclosure found{any_row.domain, times * any_row.range};
  if (found.domain == Domain::nowhere) return found;
  if (any_row.growth) found.growth = Growth{times * any_row.growth->factor, any_row.growth->scale};
  if (any_row.series && any_row.series->power != 0 && segment.anchor != Anchor::none)
    found.growth = Growth{times * SeriesRing(segment).body(*any_row.series), {0, -any_row.series->power}};
  bool may_jump = any_row.jump != no_node;
  if (!rows.enclosed) rows.enclosed = std::make_shared<RowsEnclosed>(RowsEnclosed{RowSum::of(rows)});
  if (std::optional<RowSum>& sum = rows.enclosed->sum) {
    const std::tuple key(segment.from, segment.to, segment.anchor);
    auto& totals = rows.enclosed->totals;
    bool shared_may_jump = false;
    const auto shared = [&](int node) {
      shared_may_jump = shared_may_jump || of_term.jump(node) != no_node;
      return shared_model(of_term, node);
    };
    if (!totals.contains(key)) totals.emplace(key, sum->total(shared, watch)).first->second.may_jump |= shared_may_jump;
    const auto& [model, has_open_branch] = totals.at(key);
    may_jump = may_jump && has_open_branch;
    if (model.is_defined) found.domain = Domain::everywhere;
    found.range = common(found.range,
                         {dyadic_of(model.range.lower, Bounds().lower), dyadic_of(model.range.upper, Bounds().upper)});
    if (isfinite(model.error)) found.series = series_of_model(model, segment.is_point() ? 1 : segment.accuracy.order);
  }
  if (may_jump) found.jump = self;
  if (may_jump || found.domain != Domain::everywhere) found.obstacle = self;
  return found;
}

}  // namespace atomopt
