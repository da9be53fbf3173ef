// The attempts that give charts.
#include "check/charts.hpp"
#include "model/expression/pieces.hpp"
#include "provers/attempts.hpp"
#include "provers/balls/chart_search.hpp"
#include "provers/signs/sign_search.hpp"

namespace atomopt {
namespace {

/// What is left in doubt if every piece has been read, and yet the chart has an open point.
Stopped doubt_about_jumps() {
  return {StopReason::unresolved, "whether the function jumps at a break could not be decided"};
}

template <class Reader>
ChartProof checked(Reader& reader, Topic topic, ChartPart part, Watch& watch) {
  watch.enter("checking the chart");
  ChartBuilder chart;
  reader.add_pieces(part.pieces, chart);
  ChartProof proof{topic, chart.finish()};
  proof.parts.push_back(std::move(part));
  return proof;
}

/// The check may keep what the search has prepared, since exact signs do not depend on who asked first.
template <class AnyProblem>
ChartFindings by_signs(AnyProblem problem, ChartPart part, const ChartRequest& asked, Watch& watch) {
  watch.enter("isolating roots");
  SignsReader reader(std::move(problem), asked.topic, watch);
  part.pieces = find_pieces(reader, asked, watch);
  return {checked(reader, asked.topic, std::move(part), watch)};
}

}  // namespace

ChartFindings chart_by_pieces(const ExpressionProblem& problem, FindChart find_chart, const ChartRequest& asked,
                              Watch& watch) {
  const std::vector<Rational>& breaks = pieces_of(problem)->breaks;
  ChartFindings whole{{asked.topic}};
  ChartRequest own = asked;
  for (int index = 0; index + 1 < count(breaks); ++index) {
    own.windows = intersection(asked.windows, {{breaks[index], breaks[index + 1]}});
    ChartFindings found = own.windows.empty() ? ChartFindings{{asked.topic, {}, {ChartPart()}}}
                                              : find_chart(on_piece(problem, index), own, watch);
    whole.proof.parts.push_back(std::move(found.proof.parts.front()));
    if (!whole.doubt) whole.doubt = std::move(found.doubt);
  }
  whole.proof.claim = chart_of(problem, asked.topic, whole.proof.parts, watch);
  if (!whole.doubt) whole.doubt = doubt_about_jumps();
  return whole;
}

ChartFindings chart_in_balls(const ScalarProblem& problem, const ChartRequest& asked, Watch& watch) {
  watch.enter("isolating roots");
  BallsReader searching(problem, asked.topic, watch);
  FoundPieces found = find_pieces(searching, asked, watch);
  if (!found.doubt && problem.tape.has_branch()) found.doubt = doubt_about_jumps();
  BallsReader checking(problem, asked.topic, watch);
  return {checked(checking, asked.topic,
                  {false, problem.tape.powers(), false, std::move(found.pieces), problem.has_factored_waves}, watch),
          std::move(found.doubt)};
}

ChartFindings chart_by_signs(const Problem& problem, const ChartRequest& asked, Watch& watch) {
  const Reshaping reshaping{{}, Reshaping::suited_to(problem).drops_kernels};
  return by_signs(reshaping.applied_to(problem), {.drops_kernels = reshaping.drops_kernels}, asked, watch);
}

ChartFindings chart_by_signs(const RationalProblem& problem, const ChartRequest& asked, Watch& watch) {
  return by_signs(problem, {}, asked, watch);
}

}  // namespace atomopt
