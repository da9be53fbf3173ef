// atoms and dual.
#include <atomopt/plot.hpp>

#include "cli/files.hpp"
#include "cli/heap.hpp"
#include "cli/output_files.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "model/numbers.hpp"

namespace atomopt::cli {
namespace {

json::Raw atoms_json(const std::vector<Atom>& atoms) {
  return json::list(atoms, [](const Atom& atom) {
    return json::Object().add("position", atom.position).add("weight", atom.weight).raw();
  });
}

void print_atoms(const std::vector<Atom>& atoms) {
  for (const Atom& atom : atoms) print("  position {:>14.8g}   weight {:.6f}\n", atom.position, atom.weight);
}

json::Object dual_json(const DualResult& dual, int digits) {
  json::Object object;
  object.add("status", to_string(dual.status))
      .add("order", dual.order)
      .add("localizing", dual.localizing)
      .add("reduced", dual.reduced);
  const std::string gap = digits > 15 ? to_decimal(dual.rational_gap, digits) : json::of(dual.rational_gap);
  return object.add("gap", json::Raw{dual.status == DualStatus::solved ? gap : "null"});
}

void print_dual(const DualResult& dual, int digits) {
  print("dual of order {} with localizing orders {} ({}): {}\n", dual.order, json::of(dual.localizing),
        dual.reduced ? "reduced" : "full", to_string(dual.status));
  if (dual.status == DualStatus::solved)
    print("  gap tr F Z = {} (an estimate)\n", to_decimal(dual.rational_gap, digits));
  if (dual.status == DualStatus::infeasible)
    print("  No Z exists: the relaxation at these orders has no lower bound. --plot shows why.\n");
  if (dual.status == DualStatus::unbounded) print("  The relaxation at these orders has no feasible moments.\n");
  if (dual.status == DualStatus::undecided)
    print("  The solver stalled or was stopped. Try fewer --digits or a lower --order.\n");
  print("{}\n",
        dual.reduced
            ? "A zero gap of a reduced dual proves nothing, not even a local minimum: it sees only Taylor truncations."
            : "A zero gap at a feasible point shows a global minimizer, up to rounding. A positive gap may only mean\n"
              "that the order is too low.");
  print("`atomopt certify` gives a proof.\n");
  for (int block = 0; block < count(dual.f); ++block) print_matrix(fmt::format("F block {}", block + 1), dual.f[block]);
  for (int block = 0; block < count(dual.z); ++block) print_matrix(fmt::format("Z block {}", block + 1), dual.z[block]);
  if (dual.a.empty()) return print("F, Z, A and b are given only when F has at most 64 rows.\n");
  if (dual.a.front().size() <= 15) print_matrix("A", dual.a);
  print_matrix("b", {dual.b});
}

void print_scan(const std::vector<DualResult>& table) {
  print("the gap (an estimate) by moment order K and localizing order L\n{:>4}", "K\\L");
  for (int k = 0; k < count(table) && table[k].order == table[0].order; ++k) print("{:>13}", k);
  for (int k = 0; k < count(table); ++k) {
    if (k == 0 || table[k].order != table[k - 1].order) print("\n{:>4}", table[k].order);
    const double gap = std::abs(table[k].gap) < 5e-9 ? 0 : table[k].gap;
    print("{:>12}{}",
          table[k].status == DualStatus::solved ? fmt::format("{:.8f}", gap) : std::string(to_string(table[k].status)),
          table[k].reduced ? '*' : ' ');
  }
  print(
      "\n* reduced: a zero gap there proves nothing. Elsewhere, at a feasible point, it shows a global minimizer up to "
      "rounding.\n");
}

}  // namespace

ExitCode run_atoms(const Arguments& arguments) {
  const Problem problem = read_problem(arguments);
  const AtomsResult result = with_terminal(arguments, [&](Control control) {
    return find_atoms(problem, {arguments.order, arguments.trace, std::move(control)});
  });
  if (arguments.json) {
    json::Object object;
    object.add("value", result.value).add("atoms", atoms_json(result.atoms)).add("iterations", result.iterations);
    object.add("order", result.order).add("converged", result.converged);
    if (arguments.trace) {
      object.add("trace", json::list(result.trace, [](const AtomsResult::Step& step) {
                   return json::Object()
                       .add("barrier", step.barrier)
                       .add("value", step.value)
                       .add("atoms", atoms_json(step.atoms))
                       .raw();
                 }));
    }
    print_json(object);
  } else {
    print_problem(problem.to_string());
    for (const AtomsResult::Step& step : result.trace) {
      print("barrier {:g}: value {:.10g}\n", step.barrier, step.value);
      print_atoms(step.atoms);
    }
    print("order {}: value {:.8g} (an estimate) after {} iterations\n", result.order, result.value, result.iterations);
    print_atoms(result.atoms);
    if (!result.converged)
      print(
          "The atoms did not settle at a feasible relaxation. Try another --order; `atomopt solve` decides the "
          "problem.\n");
  }
  return result.converged ? answered : undecided;
}

ExitCode run_dual(const Arguments& arguments) {
  prepare_heap();
  require_writable(arguments);
  const Problem problem = read_problem(arguments);
  const Rational point = read_number("--at", arguments.at.value_or(""));
  const int digits = arguments.digits.value_or(DualOptions().digits);
  const std::vector<DualResult> table = with_terminal(arguments, [&](Control control) {
    const DualOptions options{arguments.order, arguments.localizing, digits, std::move(control)};
    return arguments.scan ? scan_duals(problem, point, options) : std::vector{dual_at(problem, point, options)};
  });
  const DualResult& first = table.front();
  if (arguments.plot) write_file(*arguments.plot, plot_truncation(problem, point, first.order));
  if (!arguments.json) {
    print_problem(problem.to_string());
    arguments.scan ? print_scan(table) : print_dual(first, digits);
  } else if (arguments.scan) {
    print_json(json::Object().add(
        "scan", json::list(table, [&](const DualResult& dual) { return dual_json(dual, digits).raw(); })));
  } else {
    print_json(dual_json(first, digits).add("F", first.f).add("Z", first.z).add("A", first.a).add("b", first.b));
  }
  return std::ranges::count(table, DualStatus::undecided, &DualResult::status) > 0 ? undecided : answered;
}

}  // namespace atomopt::cli
