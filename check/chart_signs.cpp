#include "check/chart_signs.hpp"

#include "check/box.hpp"

namespace atomopt {
namespace {

std::optional<Rational> rational_end(const Place& end) {
  require(end.pis == 0, "exact signs need rational ends");
  return end.infinite == 0 ? std::optional(end.rational) : std::nullopt;
}

}  // namespace

SignsReader::SignsReader(Problem problem, Topic topic, Watch& watch)
    : cache(watch),
      topic_(topic),
      polynomials_(std::move(problem)),
      invariants_(std::in_place, *polynomials_, watch),
      charted_(topic == Topic::extrema ? polynomials_->objective().derivative() : polynomials_->objective()) {}

SignsReader::SignsReader(RationalProblem problem, Topic topic, Watch& watch)
    : cache(watch), topic_(topic), rational_(std::move(problem)), parts_(std::in_place, rational_->keyed, watch) {}

std::optional<RationalProblem> SignsReader::rational_form(ScalarProblem problem, Topic topic) {
  if (topic == Topic::extrema) return RationalProblem::of(std::move(problem));
  // A condition is rewritten to those of its domain, and last one on a node of the same sign.
  const int index = count(problem.constraints);
  problem.constraints.push_back({{{problem.minimand, SignSet::any()}}});
  problem.minimand = problem.tape.add(Combination());
  std::optional<RationalProblem> rational = RationalProblem::of(std::move(problem));
  if (!rational) return rational;
  std::vector<SignCondition>& conditions = rational->keyed.constraints[index].front();
  rational->keyed.minimand = conditions.back().node;
  conditions.pop_back();
  return rational;
}

Mark SignsReader::mark(SignOracle& oracle, bool is_point) {
  return polynomials_ ? mark_of_polynomials(oracle, is_point) : mark_of_fractions(oracle, is_point);
}

// The linear constraints come first, and spare the others all that lies outside the box.
Mark SignsReader::mark_of_polynomials(SignOracle& oracle, bool is_point) {
  const std::vector<Constraint>& constraints = polynomials_.value().constraints();
  for (const bool linear : {true, false}) {
    bool is_known = true;
    for (int index = 0; index < count(constraints); ++index) {
      if (is_linear(constraints[index]) != linear) continue;
      for (const Polynomial& invariant : invariants_.value().invariants_of(index)) {
        const std::optional<int> sign = oracle.sign(invariant);
        if (sign && !meets(constraints[index].relation, *sign)) return Mark::outside;
        is_known = is_known && sign;
      }
    }
    if (!is_known) return Mark::open;
  }
  if (!needs_sign(topic_, is_point)) return Mark::feasible;
  const std::optional<int> sign = oracle.sign(charted_);
  return sign ? mark_of_sign(topic_, *sign) : Mark::open;
}

Mark SignsReader::mark_of_fractions(SignOracle& oracle, bool is_point) {
  FractionParts::Part part(parts_.value(), oracle);
  const std::optional<bool> is_feasible = part.is_feasible();
  if (is_feasible != true) return is_feasible ? Mark::outside : Mark::open;
  if (!needs_sign(topic_, is_point)) return Mark::feasible;
  const Fraction* f = part.minimand();
  if (topic_ == Topic::extrema && !slopes_.contains(f)) slopes_.emplace(f, f->slope_numerator());
  const std::optional<int> sign = topic_ == Topic::extrema ? oracle.sign(slopes_.at(f)) : part.sign(*f);
  return sign ? mark_of_sign(topic_, *sign) : Mark::open;
}

SignsReader::Reading SignsReader::read(const SignStretch& stretch, Roots tried) {
  StretchSigns signs(stretch, cache);
  if (const Mark whole = mark(signs, false); whole != Mark::open) return {{whole}};
  // Each try may open further signs.
  for (int next = 0; next < count(cache.open); ++next) {
    const Polynomial open = cache.open[next];
    if (tried == Roots::first && open.degree() == 1) break;
    RootCounter* root = signs.cut_at_root_of(open);
    Marks marks;
    for (signs.side = -1; root != nullptr && signs.side <= 1 && std::ranges::count(marks, Mark::open) == 0;
         ++signs.side)
      marks.push_back(mark(signs, signs.side == 0));
    if (marks.size() == 3 && marks.back() != Mark::open) return {marks_around(marks[0], marks[1], marks[2]), root};
    if (tried == Roots::first && root != nullptr) break;
  }
  return {};
}

void SignsReader::add_end(const Place& end, ChartBuilder& chart) {
  const std::optional<Rational> x = rational_end(end);
  if (!x || x == last_end_) return;
  PointSigns signs(*x, cache);
  chart.add_point(end, end, mark(signs, true));
  last_end_ = x;
}

void SignsReader::add_piece(const ChartPiece& piece, ChartBuilder& chart) {
  const Segment& segment = piece.segment;
  require(segment.from <= segment.to && segment.from.infinite <= 0 && segment.to.infinite >= 0,
          "the ends are out of order");
  add_end(segment.from, chart);
  if (segment.is_point()) return;
  const Reading reading = read({rational_end(segment.from), rational_end(segment.to)}, Roots::all);
  add_marks(
      piece, reading.marks, [&](const Place& x) { return reading.root->sign_at(rational_end(x).value()); }, chart);
  add_end(segment.to, chart);
}

void SignsReader::add_pieces(const std::vector<ChartPiece>& pieces, ChartBuilder& chart) {
  last_end_.reset();
  for (int index = 0; index < count(pieces); ++index) within_piece(index, [&] { add_piece(pieces[index], chart); });
}

}  // namespace atomopt
