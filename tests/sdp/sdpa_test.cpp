#include "tests/support.hpp"

namespace atomopt::test {

TEST_CASE("SDPA files are read as real files spell them", "[sdp]") {
  const std::string plain = "2\n2\n2 -1\n1 0.015\n0 1 1 2 -1\n1 1 1 1 1\n2 2 1 1 250\n";
  CHECK(to_sdpa(parse_sdpa(plain)) == plain);
  CHECK(to_sdpa(parse_sdpa("\xEF\xBB\xBF\"a title\r\n* more \xE9\r\n 2 = mDIM\r\n2=nBLOCK\r\n(2, -1) = "
                           "bLOCKsTRUCT\r\n{+1.0,\r\n1.5D-02}\r\n\r\n"
                           "2,2,1,1,+2.5d+2\r\n0\t1\t2\t1\t-1. * mirrored\r\n1 1 1 1 .1E1")) == plain);
  CHECK(to_sdpa(parse_sdpa(plain), "one\ntwo").starts_with("* one\n* two\n2\n"));
}

TEST_CASE("A bad SDPA file gets its place and its cause", "[sdp]") {
  const std::string header = "1\n2\n2 -2\n1\n";
  const std::vector<std::array<std::string, 3>> errors{
      {"", ":1:1:", "ends"},
      {"30000\n1\n1\n", ":1:1:", "limit"},
      {"1\n1\n9000\n", ":3:5:", "limit"},
      {"1\n1\n0\n", ":3:1:", "must not be 0"},
      {"1\n1\n2\n1,5\n", ":4:3:", "decimal comma"},
      {header + "1 1 1 1\n", ":5:8:", "five numbers"},
      {header + "1 1 1 1 0,5\n", ":5:11:", "decimal comma"},
      {header + "2 1 1 1 1\n", ":5:1:", "matrix number"},
      {header + "1 1 3 1 1\n", ":5:5:", "row"},
      {header + "1 2 1 2 1\n", ":5:1:", "diagonal"},
      {header + "1 1 1 1 NaN\n", ":5:9:", "not a number"},
      {header + "1 1 1 1 1e999\n", ":5:9:", "limit"},
      {header + "1 1 1 2 1\n1 1 2 1 1\n", ":6:1:", "twice"},
  };
  for (const auto& error : errors) {
    const std::string message = error_of([&] { parse_sdpa(error[0], "p"); });
    INFO(message);
    CHECK(message.starts_with("p" + error[1]));
    CHECK(contains(message, error[2]));
  }
}

TEST_CASE("The lists of an SDPA header may stand in any brackets", "[sdp]") {
  for (const char* costs : {"[48, -8, 20]", "{48, -8, 20}", "(48, -8, 20)"}) {
    const SemidefiniteProgram program = parse_sdpa("3\n2\n[2, -1]\n" + std::string(costs) + "\n1 1 1 1 10\n");
    CHECK(program.cost == std::vector<Rational>{48, -8, 20});
    CHECK(program.block_sizes == std::vector{2, -1});
  }
}

}  // namespace atomopt::test
