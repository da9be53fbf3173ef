// One inequality of a design at finitely many points, and the search for the points at which it fails most.
#pragma once

#include <Eigen/Core>

#include "model/design/linear_design.hpp"
#include "model/enclosure/balls/ball_matrix.hpp"

namespace atomopt {

/// Where the margins are measured.
struct Vantage {
  /// A column: the unknowns, and then 1, or 0 for a direction.
  BallMatrix point = BallMatrix::zeros(1, 1);
  /// The size that each unknown is measured in.
  Eigen::VectorXd scales = {};
};

struct RowSample {
  BallMatrix rows;
  /// The length of the rows, which is the unit of the levels.
  double size = 1;
  /// Of the rows, at the point last measured.
  std::optional<BallMatrix> values = {};
  /// The margin for each side of an abs, or the least eigenvalue.
  std::vector<double> levels = {};
  /// Whether an unknown has a part in them. Only then can a design keep a distance from 0.
  bool is_movable = true;
  /// The cuts that lie here, and 1 more for a point that stays in any case.
  int uses = 0;
};

/// At the point of a cut: one for each of these orthonormal columns, and for the sum and the difference of each pair.
std::vector<PointCut> cuts_along(const PointCut& place, const Eigen::MatrixXd& vectors);

/// At the thread's Float::bits().
class SampledConstraint {
 public:
  using Samples = std::map<Rational, RowSample>;

  SampledConstraint(const LinearDesign& design, int index, Watch& watch);

  double width() const { return to_double(to_ - from_); }
  const Rational& from() const { return from_; }
  const Rational& to() const { return to_; }
  /// Lays a grid that crowds toward the ends, and closes in on the edges: where the constraint stops being defined, or
  /// the unknowns stop having a part in it. The `shared` points are those at which other constraints may clash with it.
  void lay_grid(int points, const std::vector<Rational>& shared);
  /// It is moved into the range, and beside an edge. Nothing if it is of no use.
  std::optional<Rational> add_point(const Rational& position, const Vantage& vantage);
  bool is_beside_edge(const Rational& position) const;
  /// So near to one that it stands for the limit there.
  bool is_at_edge(const Rational& position) const;
  /// There must be one.
  Rational nearest_edge(const Rational& position) const;

  Samples& samples() { return samples_; }
  const Samples& samples() const { return samples_; }
  /// After the bits have risen.
  void enclose_again();
  void set_sizes(const Vantage& vantage);
  void measure(const Vantage& vantage);

  /// Cuts whose rows span those of the constraint at a sample.
  std::vector<PointCut> spanning_cuts(const Rational& position) const;
  /// One at each local minimizer of a level that falls short of `room` by more than `slop`.
  std::vector<PointCut> violated_cuts(const Vantage& vantage, double room, double slop);
  void drop_unused();

 private:
  using Place = Samples::iterator;

  bool has_edge_within(const Rational& position, long log_share) const;
  bool jumps_between(const Rational& one, const Rational& other) const;
  std::optional<RowSample> sample_at(const Rational& position) const;
  void set_size(RowSample& sample, const Vantage& vantage) const;
  void close_in_on_edge(Rational inside, Rational outside);
  void measure(RowSample& sample, const Vantage& vantage) const;
  Eigen::MatrixXd matrix_at(const RowSample& sample) const;
  /// The end of the samples if that point is of no use.
  Place probe(const Rational& position, const Vantage& vantage);
  Place bottom_near(Place start, int side, const Vantage& vantage, double room, double slop);
  Place inward_from_end(Place end, int side, const Vantage& vantage, double accuracy);
  void add_cuts_at(Place place, int side, double room, std::vector<PointCut>& cuts) const;

  const LinearDesign::Inequality& inequality_;
  int index_;
  Watch& watch_;
  Rational from_;
  Rational to_;
  std::vector<Rational> edges_;
  /// Those that stand for an irrational end, within rounding of a pole or of a root of all terms. They get no sample.
  std::vector<Rational> singular_ends_;
  double size_for_constants_ = 0;
  Samples samples_;
};

}  // namespace atomopt
