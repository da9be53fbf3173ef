// atomopt._native: the library's calls on problem text and arrays. The package around it does the conversions.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <atomopt/atomopt.hpp>
#include <chrono>

namespace py = pybind11;

namespace atomopt::python {
namespace {

using Doubles = py::array_t<double, py::array::c_style | py::array::forcecast>;
using TimeLimit = std::optional<double>;

/// Runs work(cancelled) without the GIL. If a signal's handler raises meanwhile, the work stops and that is raised.
template <class Work>
auto interruptible(Work work) {
  using Clock = std::chrono::steady_clock;
  // Taking the GIL can wait for another thread's turn to end.
  constexpr std::chrono::milliseconds between_looks(50);
  Clock::time_point next_look = Clock::now() + between_looks;
  std::optional<py::error_already_set> raised;
  const auto cancelled = [&] {
    if (raised || Clock::now() < next_look) return raised.has_value();
    const py::gil_scoped_acquire acquire;
    if (PyErr_CheckSignals() != 0) raised.emplace();
    next_look = Clock::now() + between_looks;
    return raised.has_value();
  };
  auto result = [&] {
    const py::gil_scoped_release release;
    return work(cancelled);
  }();
  if (raised) throw std::move(*raised);
  return result;
}

/// With what its plot needs.
struct Solved {
  ExpressionProblem problem;
  Solution solution;
};

template <class MakeProblem>
Solved solve_problem(MakeProblem make_problem, const std::string& tolerance, TimeLimit time_limit) {
  return interruptible([&](const auto& cancelled) {
    ExpressionProblem problem = make_problem();
    Solution solution = solve(problem, {parse_number(tolerance), ProofForm::cover, {time_limit, cancelled}});
    return Solved{std::move(problem), std::move(solution)};
  });
}

Solved solve_text(const std::string& text, const std::string& tolerance, TimeLimit time_limit) {
  return solve_problem([&] { return parse_expression_problem(text); }, tolerance, time_limit);
}

/// At low degrees, writing and reading text would take longer than the proof.
Solved solve_series(bool is_maximum, const std::vector<double>& ascending, bool is_chebyshev,
                    std::optional<double> from, std::optional<double> to, const std::string& tolerance,
                    TimeLimit time_limit) {
  const auto make_problem = [&] {
    std::vector<Rational> coefficients(ascending.size());
    std::ranges::transform(ascending, coefficients.begin(), exact);
    ExpressionProblem problem(
        is_maximum ? Sense::maximize : Sense::minimize,
        Polynomial::from_coefficients(coefficients, is_chebyshev ? Basis::chebyshev : Basis::monomial));
    if (from) problem.subject_to(Expression::variable() >= *from);
    if (to) problem.subject_to(Expression::variable() <= *to);
    return problem;
  };
  return solve_problem(make_problem, tolerance, time_limit);
}

std::pair<std::string, Solved> certify_text(const std::string& text, const std::string& at,
                                            const std::optional<std::string>& within, const std::string& tolerance,
                                            TimeLimit time_limit) {
  return interruptible([&](const auto& cancelled) {
    ExpressionProblem problem = parse_expression_problem(text);
    const CertifyOptions options{
        within ? std::optional(parse_number(*within)) : std::nullopt, parse_number(tolerance), {time_limit, cancelled}};
    Certification judged = certify(problem, parse_number(at), options);
    std::string fields = to_json(judged);
    return std::pair(std::move(fields), Solved{std::move(problem), std::move(judged.solution)});
  });
}

std::string feasible_text(const std::string& text, TimeLimit time_limit) {
  return interruptible([&](const auto& cancelled) {
    return to_json(feasible_set(parse_expression_constraints(text), {{time_limit, cancelled}}));
  });
}

std::pair<std::string, std::string> bound_text(const std::string& text, std::optional<int> order,
                                               TimeLimit time_limit) {
  return interruptible([&](const auto& cancelled) {
    const MultivariateProblem problem = parse_multivariate_problem(text);
    const BoundResult result = bound(problem, {.order = order, .control = {time_limit, cancelled}});
    return std::pair(to_json(problem, result), result.proof.to_json());
  });
}

/// The statuses as indices of Status, with -1 for an error, and a row each of values, bounds and points.
py::tuple solve_rows(bool is_maximum, const Doubles& ascending, const Doubles& bounds, int threads) {
  const ManyProblems problems{is_maximum ? Sense::maximize : Sense::minimize,
                              std::span(ascending.data(), ascending.size()),
                              static_cast<std::size_t>(ascending.shape(1)), std::span(bounds.data(), bounds.size())};
  const std::vector<RowSolution> rows = interruptible([&](const auto& cancelled) {
    return solve_many(problems, {threads, cancelled});
  });
  py::array_t<int> statuses(std::ssize(rows));
  Doubles numbers({py::ssize_t{4}, std::ssize(rows)});
  auto status = statuses.mutable_unchecked<1>();
  auto number = numbers.mutable_unchecked<2>();
  for (py::ssize_t k = 0; k < std::ssize(rows); ++k) {
    const RowSolution& row = rows[k];
    status(k) = row.status ? static_cast<int>(*row.status) : -1;
    std::tie(number(0, k), number(1, k), number(2, k), number(3, k)) =
        std::tie(row.value, row.lower, row.upper, row.point);
  }
  return py::make_tuple(statuses, numbers);
}

/// The numerators and the denominator, as text in s.
std::pair<std::vector<std::vector<std::string>>, std::string> transfer_text(const Rows& a, const Rows& b, const Rows& c,
                                                                            const Rows& d) {
  const TransferMatrix model = transfer_matrix(a, b, c, d);
  std::vector<std::vector<std::string>> numerators;
  for (const std::vector<Polynomial>& row : model.numerators) {
    numerators.emplace_back();
    for (const Polynomial& numerator : row) numerators.back().push_back(numerator.to_string("s"));
  }
  return {std::move(numerators), model.denominator.to_string("s")};
}

void translate_input_errors(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    // A message may end a long name in the middle of a character.
    const py::object message = py::bytes(error.what()).attr("decode")("utf-8", "replace");
    PyErr_SetObject(py::module_::import("atomopt._errors").attr("InputError").ptr(), message.ptr());
  }
}

void define(py::module_& module) {
  using WithoutGil = py::call_guard<py::gil_scoped_release>;
  py::register_local_exception_translator(translate_input_errors);
  py::class_<Solved>(module, "Solved")
      .def("fields", [](const Solved& solved) { return to_json(solved.solution); })
      .def(
          "problem", [](const Solved& solved) { return solved.problem.as_written(); }, WithoutGil())
      .def("is_maximum", [](const Solved& solved) { return solved.problem.sense() == Sense::maximize; })
      .def(
          "proof", [](const Solved& solved) { return solved.solution.proof.to_json(); }, WithoutGil())
      .def(
          "plot", [](const Solved& solved) { return plot_solution(solved.problem, solved.solution); }, WithoutGil());
  module.def("solve", solve_text)
      .def("solve_series", solve_series)
      .def("certify", certify_text)
      .def("feasible", feasible_text)
      .def("bound", bound_text);
  module.def("solve_many", solve_rows).def("transfer_matrix", transfer_text, WithoutGil()).def("version", version);
  module.def(
      "check", [](const std::string& text, const std::string& proof) { return to_json(check_text(text, proof)); },
      WithoutGil());
  module.def(
      "variables", [](const std::string& text) { return parse_expression_constraints(text).names(); }, WithoutGil());
}

}  // namespace
}  // namespace atomopt::python

PYBIND11_MODULE(_native, module) { atomopt::python::define(module); }
