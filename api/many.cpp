// solve_many: each row in doubles alone if that serves, and else by solve.
#include <atomic>
#include <atomopt/many.hpp>
#include <future>

#include "api/batch.hpp"
#include "api/solution.hpp"
#include "model/numbers/real.hpp"
#include "model/support/limits.hpp"
#include "provers/route.hpp"

namespace atomopt {
namespace {

/// Few enough to spread slow rows, and enough to keep the threads off each other's counter.
constexpr std::size_t rows_at_a_time = 16;

RowSolution solve_row(std::span<const double> row, double from, double to, Watch& watch) {
  const QuickRow quick = prove_row_quickly(row, from, to);
  if (quick.solution) return *quick.solution;
  if (from == infinity<double>() || to == -infinity<double>()) return {Status::infeasible};
  std::vector<Rational> coefficients(row.size());
  std::ranges::transform(row, coefficients.begin(), exact);
  Problem problem = Problem::minimize(Polynomial::from_coefficients(coefficients));
  if (isfinite(from)) problem.subject_to(Polynomial::variable() >= from);
  if (isfinite(to)) problem.subject_to(Polynomial::variable() <= to);
  const auto prove_whole = [&](Request& request, Solution& /*solution*/) {
    request.agreed = quick.rejected;
    request.needs_places = false;
    return prove(problem, request);
  };
  const Solution solution = solution_from(prove_whole, Sense::minimize, {}, watch);
  if (solution.status == Status::unbounded)
    return {solution.status, -infinity<double>(), -infinity<double>(), -infinity<double>(), RowSolution().point};
  if (solution.status != Status::optimal) return {solution.status};
  return {solution.status, solution.value, to_real<double>(solution.rational_lower.value(), Rounding::down),
          to_real<double>(solution.rational_upper.value(), Rounding::up), solution.points.front()};
}

class ManyRows {
 public:
  explicit ManyRows(const ManyProblems& problems)
      : problems_(problems), answers_(problems.ascending.size() / problems.length) {}

  std::vector<RowSolution> run(const ManyOptions& options) {
    const auto asks_to_stop = [&] {
      if (!is_stopped_ && options.cancelled && options.cancelled()) is_stopped_ = true;
      return is_stopped_.load();
    };
    const std::size_t threads =
        std::min<std::size_t>(thread_count(options.threads), answers_.size() / rows_at_a_time + 1);
    std::vector<std::future<void>> helpers;
    for (std::size_t k = 1; k < threads; ++k) {
      helpers.push_back(
          std::async(std::launch::async | std::launch::deferred, [&] { work([&] { return is_stopped_.load(); }); }));
    }
    work(asks_to_stop);
    for (std::future<void>& helper : helpers) {
      while (helper.wait_for(std::chrono::milliseconds(20)) == std::future_status::timeout) asks_to_stop();
      helper.get();
    }
    return std::move(answers_);
  }

 private:
  void work(const std::function<bool()>& is_stopped) {
    const StandardArithmetic arithmetic;
    Watch watch({std::nullopt, is_stopped});
    std::vector<double> minimand(problems_.length);
    for (std::size_t first = 0; !is_stopped() && (first = next_.fetch_add(rows_at_a_time)) < answers_.size();) {
      StandardArithmetic::resume();
      for (std::size_t index = first; index < std::min(first + rows_at_a_time, answers_.size()) && !is_stopped_;
           ++index)
        answers_[index] = answer(index, minimand, watch);
    }
  }

  RowSolution answer(std::size_t index, std::vector<double>& minimand, Watch& watch) const {
    const std::span<const double> row = problems_.ascending.subspan(index * problems_.length, problems_.length);
    const std::span<const double> ends = problems_.bounds.subspan(problems_.bounds.size() == 2 ? 0 : 2 * index, 2);
    if (!std::ranges::all_of(row, [](double each) { return isfinite(each); }) || std::isunordered(ends[0], ends[1]))
      return {std::nullopt};
    const double sign = problems_.sense == Sense::minimize ? 1 : -1;
    std::ranges::transform(row, minimand.begin(), [&](double each) { return sign * each; });
    const RowSolution least = solve_row(minimand, ends[0], ends[1], watch);
    return sign > 0 ? least : RowSolution{least.status, 0 - least.value, 0 - least.upper, 0 - least.lower, least.point};
  }

  const ManyProblems& problems_;
  std::vector<RowSolution> answers_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> is_stopped_ = false;
};

}  // namespace

std::vector<RowSolution> solve_many(const ManyProblems& problems, const ManyOptions& options) {
  if (problems.length == 0 || problems.ascending.size() % problems.length != 0)
    throw InputError("every row needs the same number of coefficients, and at least one");
  if (problems.length > limits::degree + 1) throw InputError("the rows are past the degree limit of 20,000");
  if (problems.bounds.size() != 2 && problems.bounds.size() != 2 * (problems.ascending.size() / problems.length))
    throw InputError("the bounds must be one pair, or one pair for each row");
  return ManyRows(problems).run(options);
}

}  // namespace atomopt
