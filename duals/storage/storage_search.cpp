#include "duals/storage/storage_search.hpp"

#include <algorithm>

#include "duals/storage/riccati.hpp"

namespace atomopt {
namespace {

/// The Hamiltonian is taken at a level this far above the peak, over the clearance, so that its eigenvalues part.
constexpr double parting_gap = 0x1p-48;
constexpr double widest_gap = 0x1p-6;
constexpr double gap_growth = 0x1p8;
constexpr int most_levels = 30;
/// With more, the model's own inputs hardly ever move them all.
constexpr int most_plain_unstable_poles = 8;
/// Of the further inputs, relative to the model's own.
constexpr double first_strength = 0x1p-4;
constexpr int most_widenings = 16;

/// Bruinsma and Steinbuch's iteration, until a level is clear of the gain.
class LevelSearch {
 public:
  LevelSearch(PeakSearch& search, const CeilingTask& task)
      : search_(search),
        response_(search.response()),
        task_(task),
        riccati_(task.band != nullptr ? task.band->spread(response_.pencil()) : response_.pencil()),
        poles_(task.band != nullptr ? Schur(riccati_.state_matrix(), false).values : response_.pencil_poles()) {}

  std::optional<Ceiling> run() {
    const double share = to_double(task_.share);
    double gap = share;
    for (int levels = 0; levels < most_levels && task_.is_wanted(); ++levels) {
      gap = std::max(gap, std::min(parting_gap / response_.clearance(search_.highest().frequency), widest_gap));
      const double level = to_double(ceiling()) * (1 + gap - share);
      Riccati::Level hamiltonian(riccati_, level, slack());
      search_.visit(frequencies_of(hamiltonian.close_heights(poles_)));
      if (to_double(ceiling()) > level * (1 + gap / 8) || !task_.is_wanted()) continue;
      if (std::optional<Storage> storage = storage_from(std::move(hamiltonian))) {
        storage->scales = response_.scales();
        return Ceiling{ceiling(), std::move(*storage)};
      }
      if (gap >= widest_gap) break;
      gap = std::min(gap * gap_growth, widest_gap);
    }
    return std::nullopt;
  }

 private:
  Rational ceiling() const {
    const Rational& gain = search_.highest().gain;
    return gain == 0 ? least_told_from_zero() : round_to_digits(gain * (1 + task_.share), task_.digits, Rounding::up);
  }

  std::vector<double> frequencies_of(const std::vector<double>& heights) const {
    std::vector<double> frequencies;
    for (const double height : heights) {
      if (height == 0) continue;
      const double own = task_.band != nullptr ? to_double(task_.band->own_height(exact(height))) : height;
      frequencies.push_back(response_.frequency_of(std::abs(own)));
    }
    return frequencies;
  }

  /// The level leaves 2 share gain^2 |u|^2 to spare. The input, the state and what a band adds each get an eighth.
  Eigen::VectorXd slack() const {
    const double eighth = to_double(task_.share * ceiling() * ceiling()) / 4;
    double state = 0;
    double added = 0;
    for (const auto& [frequency, sample] : search_.samples()) {
      const double factor =
          task_.band != nullptr ? task_.band->added_size(response_.height_of(frequency), response_.is_discrete()) : 0;
      state = std::max(state, sample.squared_state);
      added = std::max(added, factor * factor * sample.squared_state);
    }
    const int states = response_.pencil().u.rows();
    Eigen::VectorXd own = Eigen::VectorXd::Constant(response_.pencil().u.columns(), eighth);
    own.head(states) /= state;
    if (task_.band == nullptr) return own;
    const int copies = task_.band->copies();
    return stacked(own.replicate(copies, 1), Eigen::VectorXd::Constant(copies * states, eighth / added));
  }

  std::optional<Storage> storage_from(Riccati::Level hamiltonian) const {
    try {
      std::optional<RoughStorage> start = std::move(hamiltonian).solution();
      return start ? riccati_.refined(std::move(*start), ceiling(), slack()) : std::nullopt;
    } catch (const Stopped& stopped) {
      if (is_interruption(stopped.reason)) throw;
      return std::nullopt;
    }
  }

  PeakSearch& search_;
  const FrequencyResponse& response_;
  const CeilingTask& task_;
  Riccati riccati_;
  Eigen::VectorXcd poles_;
};

/// Projects on the scaled states from which, at the peaks, nothing reaches the output that has the gain.
Eigen::MatrixXd unseen_at_peaks(const FrequencyResponse& transposed, const std::vector<double>& peaks) {
  const int states = transposed.pencil().u.rows();
  Eigen::MatrixXd projector = Eigen::MatrixXd::Identity(states, states);
  for (const double peak : peaks) {
    const Eigen::MatrixXd seen =
        in_doubles(transposed.solution(exact(transposed.height_of(peak)), transposed.at(peak).input)).topRows(states);
    for (const auto& part : seen.colwise()) {
      const Eigen::VectorXd rest = projector * part;
      if (rest.norm() > 0x1p-20 * seen.norm()) projector -= rest * rest.transpose() / rest.squaredNorm();
    }
  }
  return projector;
}

StateSpace with_further_inputs(StateSpace system, const Eigen::MatrixXd& scaled, const std::vector<int>& scales) {
  const int inputs = system.inputs();
  SparseMatrix b(system.states(), inputs + system.states());
  SparseMatrix d(system.outputs(), b.columns());
  b.add(0, 0, system.b);
  d.add(0, 0, system.d);
  if (!scaled.allFinite()) give_up_in_doubles();
  for (int i = 0; i < system.states(); ++i) {
    for (int j = 0; j < system.states(); ++j) b.add(i, inputs + j, exact(scaled(i, j)) * power_of_two(scales[i]));
  }
  return {std::move(system.a), std::move(b), std::move(system.c), std::move(d), system.is_discrete};
}

/// A principal part of a dominant slack is dominant.
void drop_further_inputs(BinaryMatrix& squares, const StateSpace& system, int copies) {
  const int own = system.states() + system.inputs();
  const int wide = own + system.states();
  std::vector<Integer> kept;
  for (int k = 0; k < count(squares.entries); ++k) {
    const int column = k % squares.columns;
    if (column >= copies * wide || column % wide < own) kept.push_back(std::move(squares.entries[k]));
  }
  squares.entries = std::move(kept);
  squares.columns -= copies * system.states();
}

// The Riccati equation moves every unstable pole to the left, and on a band half of all poles are unstable. Where the
// inputs hardly reach them, that takes an enormous P. So the model gets an input at each state, in such directions and
// so weak that the peak stays as it is.
std::optional<Ceiling> ceiling_with_further_inputs(const StateSpace& system, PeakSearch& search,
                                                   const CeilingTask& task) {
  const std::vector<int>& scales = search.response().scales();
  std::vector<int> inverse(scales.size());
  std::ranges::transform(scales, inverse.begin(), std::negate());
  const FrequencyResponse transposed(system.transposed(), inverse);
  double strength = first_strength * in_doubles(BallMatrix(system.b).scaled(inverse, {})).norm();
  for (int widenings = 0; widenings < most_widenings && task.is_wanted(); ++widenings) {
    const std::vector<double> peaks = search.ties();
    const FrequencyResponse wider(with_further_inputs(system, strength * unseen_at_peaks(transposed, peaks), scales),
                                  scales);
    PeakSearch rival(wider, search.from(), search.to());
    rival.visit(peaks);
    const Rational gain = search.highest().gain;
    CeilingTask wide_task = task;
    wide_task.is_wanted = [&] { return rival.highest().gain <= gain * (1 + task.share / 4); };
    std::optional<Ceiling> found = wide_task.is_wanted() ? LevelSearch(rival, wide_task).run() : std::nullopt;
    if (found) drop_further_inputs(found->storage.squares, system, task.band != nullptr ? task.band->copies() : 1);
    if (wide_task.is_wanted()) return found;
    search.visit({rival.highest().frequency});
    if (search.highest().gain == gain) strength *= to_double(gain / rival.highest().gain) / 8;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Ceiling> find_ceiling(const StateSpace& system, PeakSearch& search, const CeilingTask& task) {
  const auto unstable = std::ranges::count_if(search.response().poles(),
                                              [](const std::complex<double>& pole) { return pole.real() > 0; });
  if (system.states() == 0 || (task.band == nullptr && unstable <= most_plain_unstable_poles)) {
    std::optional<Ceiling> found = LevelSearch(search, task).run();
    if (found || unstable == 0) return found;
  }
  return ceiling_with_further_inputs(system, search, task);
}

}  // namespace atomopt
