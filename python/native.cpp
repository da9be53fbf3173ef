// atomopt._native: the library's calls on problem text and arrays. The package around it does the conversions.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <atomopt/atomopt.hpp>
#include <chrono>
#include <variant>

#include "api/probe.hpp"
#include "model/support/arithmetic.hpp"
#include "model/systems/transfer.hpp"
#include "python/gil.hpp"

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
  // Signals reach the main thread alone.
  const bool is_main = py::module_::import("threading").attr("main_thread")().attr("ident").cast<unsigned long>() ==
                       PyThread_get_thread_ident();
  bool is_raised = false;
  auto result = [&] {
    WithoutGil released;
    return work([&] {
      if (!is_main) return has_python_ended();
      if (is_raised || Clock::now() < next_look) return is_raised;
      released.holding_it([&] { is_raised = PyErr_CheckSignals() != 0; });
      next_look = Clock::now() + between_looks;
      return is_raised;
    });
  }();
  if (is_raised) throw py::error_already_set();
  return result;
}

/// Reading can be long work too. It gets this much time in any case, so that bad input is reported under any limit.
constexpr double least_reading_seconds = 0.5;

/// Gives nothing if the work is stopped, and else takes its time off the limit.
template <class Read>
auto read_within(TimeLimit& time_limit, const std::function<bool()>& cancelled, Read read) {
  const StandardArithmetic arithmetic;
  const bool is_short = time_limit && *time_limit >= 0 && *time_limit < least_reading_seconds;
  Watch watch({is_short ? least_reading_seconds : time_limit, cancelled});
  std::optional<decltype(read())> result;
  try {
    const Watch::Scope scope(watch);
    result = read();
  } catch (const Stopped& /*and_so_nothing*/) {
    return result;
  }
  if (time_limit) time_limit = std::max(*time_limit - watch.seconds(), 0.0);
  return result;
}

constexpr const char* reading_stopped = "time limit reached while reading the problem";

/// With what its plot needs.
struct Solved {
  /// Nothing if the reading was stopped.
  std::optional<ExpressionProblem> problem;
  Solution solution;
  /// Only for that case.
  std::string text = {};
};

Solved unread(std::string text) {
  Solved solved{{}, {}, std::move(text)};
  solved.solution.reason = reading_stopped;
  solved.solution.stop_reason = StopReason::time_limit;
  return solved;
}

template <class MakeProblem>
Solved solve_problem(MakeProblem make_problem, const std::string& text, const std::string& tolerance,
                     TimeLimit time_limit) {
  return interruptible([&](const auto& cancelled) {
    std::optional<ExpressionProblem> problem = read_within(time_limit, cancelled, make_problem);
    if (!problem) return unread(text);
    Solution solution = solve(*problem, {parse_number(tolerance), ProofForm::cover, {time_limit, cancelled}});
    return Solved{std::move(problem), std::move(solution)};
  });
}

Solved solve_text(const std::string& text, const std::string& tolerance, TimeLimit time_limit) {
  return solve_problem([&] { return parse_expression_problem(text); }, text, tolerance, time_limit);
}

std::optional<bool> is_stable(const Solved& solved, TimeLimit time_limit) {
  return interruptible([&](const auto& cancelled) {
    return solved.problem ? has_stable_model(*solved.problem, {time_limit, cancelled}) : std::nullopt;
  });
}

/// Coefficients, whether of a Chebyshev series, and bounds. At low degrees, text would take longer than the proof.
using SeriesParts = std::tuple<std::vector<double>, bool, std::optional<double>, std::optional<double>>;

ExpressionProblem series_problem(Sense sense, const SeriesParts& series) {
  const auto& [ascending, is_chebyshev, from, to] = series;
  std::vector<Rational> coefficients(ascending.size());
  std::ranges::transform(ascending, coefficients.begin(), exact);
  ExpressionProblem problem(
      sense, Polynomial::from_coefficients(coefficients, is_chebyshev ? Basis::chebyshev : Basis::monomial));
  if (from) problem.subject_to(Expression::variable() >= *from);
  if (to) problem.subject_to(Expression::variable() <= *to);
  return problem;
}

Solved solve_series(bool is_maximum, const SeriesParts& series, const std::string& tolerance, TimeLimit time_limit) {
  return solve_problem([&] { return series_problem(is_maximum ? Sense::maximize : Sense::minimize, series); }, "",
                       tolerance, time_limit);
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

/// The answer of extrema, roots or feasible.
struct Listed {
  /// Nothing if the reading was stopped.
  std::optional<ExpressionProblem> problem;
  std::variant<Extrema, Roots, FeasibleSet> result;
};

using TextOrSeries = std::variant<std::string, SeriesParts>;

template <class Result, class Options, auto Parse, Result (*List)(const ExpressionProblem&, const Options&)>
Listed list_of(const TextOrSeries& given, TimeLimit time_limit) {
  const auto read = [&] {
    const auto* text = std::get_if<std::string>(&given);
    return text != nullptr ? Parse(*text, "<text>") : series_problem(Sense::minimize, std::get<SeriesParts>(given));
  };
  return interruptible([&](const auto& cancelled) {
    std::optional<ExpressionProblem> problem = read_within(time_limit, cancelled, read);
    Result result = problem ? List(*problem, {{time_limit, cancelled}}) : Result();
    if (!problem) {
      result.stop_reason = StopReason::time_limit;
      result.reason = reading_stopped;
    }
    return Listed{std::move(problem), std::move(result)};
  });
}

struct Designed {
  DesignProblem problem;
  Design result;
};

Designed design_text(const std::string& text, const std::string& tolerance, TimeLimit time_limit) {
  return interruptible([&](const auto& cancelled) {
    std::optional<DesignProblem> problem = read_within(time_limit, cancelled, [&] { return parse_design(text); });
    if (!problem) return Designed{{}, {DesignStatus::undecided, reading_stopped, StopReason::time_limit}};
    Design result = design(*problem, {parse_number(tolerance), {time_limit, cancelled}});
    return Designed{std::move(*problem), std::move(result)};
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
  // Before version 2.12, pybind11 would work these strides out from a field that NumPy 2 has moved.
  constexpr py::ssize_t int_size = sizeof(int);
  constexpr py::ssize_t double_size = sizeof(double);
  py::array_t<int> statuses({std::ssize(rows)}, {int_size});
  Doubles numbers({py::ssize_t{4}, std::ssize(rows)}, {std::ssize(rows) * double_size, double_size});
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

using TextRows = std::vector<std::vector<std::string>>;

RationalRows numbers_in(const TextRows& rows) {
  RationalRows numbers;
  for (const std::vector<std::string>& row : rows) {
    numbers.emplace_back();
    for (const std::string& entry : row) numbers.back().push_back(parse_number(entry));
  }
  return numbers;
}

/// The numerators and the denominator, as text in s. Nothing once the time is up.
std::optional<std::pair<TextRows, std::string>> transfer_text(const TextRows& a, const TextRows& b, const TextRows& c,
                                                              const TextRows& d, TimeLimit time_limit) {
  const auto convert = [&] {
    const TransferMatrix model = exact_transfer_matrix(numbers_in(a), numbers_in(b), numbers_in(c), numbers_in(d));
    TextRows numerators;
    for (const std::vector<Polynomial>& row : model.numerators) {
      numerators.emplace_back();
      for (const Polynomial& numerator : row) {
        Watch::poll_in_scope();
        numerators.back().push_back(numerator.to_string("s"));
      }
    }
    return std::pair(std::move(numerators), model.denominator.to_string("s"));
  };
  return interruptible([&](const auto& cancelled) { return read_within(time_limit, cancelled, convert); });
}

/// A problem as it was read, for comparing with the object that it came from.
struct Reading {
  std::vector<std::pair<std::optional<bool>, std::optional<double>>> at(const std::vector<double>& points) const {
    const StandardArithmetic arithmetic;
    Watch watch;
    std::vector<std::pair<std::optional<bool>, std::optional<double>>> found;
    for (const Probe& each : probe(problem, points, watch)) found.emplace_back(each.meets_constraints, each.value);
    return found;
  }

  std::vector<double> undefined_between(double from, double to) const {
    const StandardArithmetic arithmetic;
    Watch watch;
    return undefined_places(problem, from, to, watch);
  }

  ExpressionProblem problem;
};

void define_results(py::module_& module) {
  using Released = py::call_guard<WithoutGil>;
  py::class_<Reading>(module, "Reading")
      .def(py::init([](const std::string& text, bool is_function) {
             const WithoutGil released;
             return Reading{is_function ? parse_equation(text) : parse_expression_constraints(text)};
           }),
           py::arg("text"), py::arg("is_function") = false)
      .def("variables", [](const Reading& reading) { return reading.problem.names(); })
      .def("at", &Reading::at, Released())
      .def("undefined_between", &Reading::undefined_between, Released());
  const auto text_of = [](const Solved& solved) { return solved.problem ? solved.problem->as_written() : solved.text; };
  const auto plot_of = [](const Solved& solved) {
    return plot_solution(solved.problem ? *solved.problem : parse_expression_problem(solved.text), solved.solution);
  };
  py::class_<Solved>(module, "Solved")
      .def("fields", [](const Solved& solved) { return to_json(solved.solution); })
      .def("problem", text_of, Released())
      .def("reading",
           [](const Solved& solved) { return solved.problem ? std::optional(Reading{*solved.problem}) : std::nullopt; })
      .def("is_maximum",
           [](const Solved& solved) { return solved.problem && solved.problem->sense() == Sense::maximize; })
      .def("is_stable", is_stable)
      .def(
          "proof", [](const Solved& solved) { return solved.solution.proof.to_json(); }, Released())
      .def("plot", plot_of, Released());
}

void define_lists(py::module_& module) {
  using Released = py::call_guard<WithoutGil>;
  const auto fields_of = [](const Listed& listed) {
    return std::visit([](const auto& each) { return to_json(each); }, listed.result);
  };
  const auto proof_of = [](const Listed& listed) {
    return std::visit([](const auto& each) { return each.proof.to_json(); }, listed.result);
  };
  const auto plot_of = [](const Listed& listed) {
    return std::visit(
        [&](const auto& each) { return plot_solution(listed.problem.value_or(ExpressionProblem::minimize(0)), each); },
        listed.result);
  };
  py::class_<Listed>(module, "Listed")
      .def("fields", fields_of)
      .def(
          "problem", [](const Listed& listed) { return listed.problem ? listed.problem->as_written() : ""; },
          Released())
      .def("reading",
           [](const Listed& listed) { return listed.problem ? std::optional(Reading{*listed.problem}) : std::nullopt; })
      .def("proof", proof_of, Released())
      .def("plot", plot_of, Released());
  module.def("extrema", list_of<Extrema, ListOptions, parse_function, extrema>)
      .def("roots", list_of<Roots, ListOptions, parse_equation, roots>)
      .def("feasible", list_of<FeasibleSet, FeasibleOptions, parse_expression_constraints, feasible_set>);
}

void define_designs(py::module_& module) {
  using Released = py::call_guard<WithoutGil>;
  py::class_<Designed>(module, "Designed")
      .def("fields", [](const Designed& designed) { return to_json(designed.result); })
      .def(
          "proof", [](const Designed& designed) { return designed.result.proof.to_json(); }, Released())
      .def(
          "plot", [](const Designed& designed) { return plot_solution(designed.problem, designed.result); },
          Released());
  module.def("design", design_text);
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
  py::register_local_exception_translator(translate_input_errors);
  Py_AtExit(end_working_threads);
  define_results(module);
  define_lists(module);
  define_designs(module);
  module.def("solve", solve_text)
      .def("solve_series", solve_series)
      .def("unread", unread)
      .def("certify", certify_text)
      .def("bound", bound_text);
  module.def("solve_many", solve_rows).def("transfer_matrix", transfer_text).def("version", version);
  module.def(
      "check", [](const std::string& text, const std::string& proof) { return to_json(check_text(text, proof)); },
      py::call_guard<WithoutGil>());
}

}  // namespace
}  // namespace atomopt::python

PYBIND11_MODULE(_native, module) { atomopt::python::define(module); }
