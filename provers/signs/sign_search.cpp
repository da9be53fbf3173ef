#include "provers/signs/sign_search.hpp"

#include "duals/cover/descent.hpp"
#include "duals/cover/series.hpp"
#include "model/roots/real_root.hpp"

namespace atomopt {
namespace {

using PlacePair = std::pair<Place, Place>;

/// Relative to the root. It leaves room for a rounding error of some thousand units.
constexpr double reach_in_doubles = 0x1p-42;

/// The ends of the box come first, and many kinks are split evenly.
Rational cut_for_open_signs(const SignStretch& stretch, const std::vector<Polynomial>& open) {
  std::vector<Rational> roots;
  for (const Polynomial& each : open) {
    if (each.degree() == 1) roots.push_back(linear_root(each));
  }
  std::erase_if(roots,
                [&](const Rational& root) { return root <= stretch.from || (stretch.to && root >= *stretch.to); });
  if (roots.empty()) return cut_inside(stretch);
  std::ranges::nth_element(roots, roots.begin() + count(roots) / 2);
  return roots[roots.size() / 2];
}

std::optional<PlacePair> bracket_in_doubles(const RootCounter& root, const Rational& from, const Rational& to) {
  const Frame& frame = root.frame();
  const bool is_plain = frame == Frame();
  const double left = to_double(is_plain ? from : frame.to_t(from));
  const double right = to_double(is_plain ? to : frame.to_t(to));
  const int first_sign = root.sign_at(from);
  const double t =
      bracketed_root(first_sign > 0 ? left : right, first_sign > 0 ? right : left, (left + right) / 2, [&](double at) {
        const Jet<double> jet = jet_at(root.screen()->series(), at);
        // One more step from here is right to the last digit.
        return std::array{jet.value, jet.slope, reach_in_doubles * std::abs(jet.slope * at)};
      });
  const double reach =
      std::ldexp(reach_in_doubles, std::ilogb(is_plain ? t : t + to_double(frame.center / frame.radius)));
  if (!(reach > 0 && reach * widths_from_an_end < std::min(t - left, right - t))) return std::nullopt;
  PlacePair bracket{exact(t - reach), exact(t + reach)};
  if (!is_plain) bracket = {frame.to_x(bracket.first.rational), frame.to_x(bracket.second.rational)};
  const bool holds =
      root.sign_at(bracket.first.rational) == first_sign && root.sign_at(bracket.second.rational) == -first_sign;
  return holds ? std::optional(std::move(bracket)) : std::nullopt;
}

PlacePair exact_bracket(const RootCounter& counter, const Rational& from, const Rational& to, long bits, Watch& watch) {
  const Frame& frame = counter.frame();
  const Rational left = frame.to_t(from);
  const Rational right = frame.to_t(to);
  RealRoot root(counter.series(), left, right);
  root.approximate(frame, bits, watch);
  for (; !root.exact_value() && root.width() * widths_from_an_end > std::min(root.from() - left, right - root.to());
       root.refine())
    watch.poll();
  return {frame.to_x(root.exact_value().value_or(root.from())), frame.to_x(root.exact_value().value_or(root.to()))};
}

ChartPiece piece_on(const SignStretch& stretch, const SignsReader::Reading& reading, const ChartRequest& request,
                    Watch& watch) {
  ChartPiece piece{{stretch.from ? Place(*stretch.from) : Place::infinity(-1),
                    stretch.to ? Place(*stretch.to) : Place::infinity(1)}};
  if (reading.marks.size() == 1) return piece;
  // The ends of a feasible set are given to 17 digits.
  const bool doubles_suffice = request.bits < ChartRequest::default_bits ||
                               (request.bits == ChartRequest::default_bits && request.topic != Topic::feasible);
  if (doubles_suffice && reading.root->screen() != nullptr)
    piece.bracket = bracket_in_doubles(*reading.root, stretch.from.value(), stretch.to.value());
  if (!piece.bracket)
    piece.bracket = exact_bracket(*reading.root, stretch.from.value(), stretch.to.value(), request.bits, watch);
  return piece;
}

}  // namespace

Rational cut_inside(const SignStretch& stretch) {
  if (stretch.from && stretch.to) return cut_point(*stretch.from, *stretch.to);
  const int outward = stretch.from ? 1 : -1;
  const Rational end = stretch.from.value_or(stretch.to.value_or(1));
  if (end.sign() != outward) return end == 0 ? outward : 0;
  return end * std::max(abs(end), Rational(2));
}

std::vector<ChartPiece> find_pieces(SignsReader& reader, const ChartRequest& request, Watch& watch) {
  std::vector<ChartPiece> pieces;
  std::vector<SignStretch> pending;
  pending.reserve(request.windows.size());
  for (const Extent& window : request.windows) pending.push_back({window.from, window.to});
  std::ranges::reverse(pending);
  reader.cache.if_wide = RootCounter::IfWide::give_up;
  while (!pending.empty()) {
    SignStretch stretch = std::move(pending.back());
    pending.pop_back();
    if (stretch.from && stretch.from == stretch.to) {
      pieces.push_back({{*stretch.from, *stretch.from}});
      continue;
    }
    const SignsReader::Reading reading =
        stretch.from || stretch.to ? reader.read(stretch, SignsReader::Roots::first) : SignsReader::Reading();
    if (!reading.marks.empty()) {
      pieces.push_back(piece_on(stretch, reading, request, watch));
      continue;
    }
    const Rational cut = cut_for_open_signs(stretch, reader.cache.open);
    pending.push_back({cut, std::move(stretch.to)});
    pending.push_back({std::move(stretch.from), cut});
  }
  reader.cache.if_wide = RootCounter::IfWide::use_algebra;
  return pieces;
}

}  // namespace atomopt
