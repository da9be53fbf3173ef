// The whole public interface. Calls never print or exit, may run on many threads at once, and throw only InputError.
#pragma once

#include <atomopt/bound.hpp>
#include <atomopt/check.hpp>
#include <atomopt/design.hpp>
#include <atomopt/expression.hpp>
#include <atomopt/json.hpp>
#include <atomopt/lists.hpp>
#include <atomopt/many.hpp>
#include <atomopt/plot.hpp>
#include <atomopt/problem.hpp>
#include <atomopt/relaxation.hpp>
#include <atomopt/report.hpp>
#include <atomopt/sdp.hpp>
#include <atomopt/solve.hpp>
#include <atomopt/systems.hpp>
#include <atomopt/transfer.hpp>
