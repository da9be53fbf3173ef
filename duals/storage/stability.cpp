#include "duals/storage/stability.hpp"

#include "check/proof.hpp"
#include "check/responses.hpp"
#include "duals/storage/balancing.hpp"
#include "duals/storage/riccati.hpp"
#include "sdp/dense.hpp"

namespace atomopt {
namespace {

constexpr int stability_entry_bits = 60;

/// What the squares leave of the diagonal must outweigh their rounding.
BinaryMatrix squares_below(const Eigen::MatrixXd& form) {
  for (const double spared : {0x1p-32, 0x1p-39, 0x1p-46}) {
    Eigen::MatrixXd factor = form;
    factor.diagonal() *= 1 - spared;
    if (factor_in_place(factor))
      return as_binary(Eigen::MatrixXd(factor.triangularView<Eigen::Lower>()).transpose(), stability_entry_bits);
  }
  give_up_in_doubles();
}

StabilityProof proposed_stability(const StateSpace& system) {
  const int states = system.states();
  const std::vector<int> scales = balancing_scales(system);
  Riccati equation(free_pencil_of(system, scales, 0));
  Schur schur(equation.state_matrix());
  Eigen::Index worst = 0;
  const double growth = schur.values.real().maxCoeff(&worst);
  if (std::abs(growth) <= 0x1p-52 * schur.form.cwiseAbs().maxCoeff()) give_up_in_doubles();
  // The equation is singular where two poles mirror each other, as those of a pendulum do. An odd shift parts them.
  const double shift = growth > 0 ? 0.381966 * growth : 0;
  if (growth > 0) equation = Riccati(free_pencil_of(system, scales, exact(shift)));
  schur.form.diagonal().array() -= shift;
  std::optional<Storage> storage =
      equation.refined(equation.lyapunov_solution(schur), 0, Eigen::VectorXd::Ones(states));
  if (!storage) give_up_in_doubles();
  storage->scales = scales;
  StabilityProof proof{exact(shift), bits_for(*storage), std::move(*storage)};
  if (growth <= 0) {
    proof.storage.squares = squares_below(in_doubles(BallMatrix(proof.storage.form)));
    return proof;
  }
  std::vector<int> chosen(states);
  chosen[worst] = 1;
  schur.bring_forward(std::move(chosen));
  proof.direction = as_binary(schur.vectors.col(0), stability_entry_bits);
  return proof;
}

}  // namespace

std::optional<bool> proven_stability(const StateSpace& system, Watch& watch) {
  try {
    return verified_stability(system, proposed_stability(system));
  } catch (const Rejected& /*too_few_digits*/) {
  } catch (const Stopped& stopped) {
    if (is_interruption(stopped.reason)) throw;
  }
  return axis_factors(system, watch).empty() ? std::nullopt : std::optional(false);
}

}  // namespace atomopt
