\\ A reference for rational problems. It takes every root of every branch as a candidate, and limits as values 1e-150
\\ away. It uses text() and the precision of reference.gp.
snap(v) = if(abs(v) < 1e-1000, 0, v);

\\ Every rational function that a tree can equal. Those whose roots matter are added to `events`.
branches(e, ~events) = {
  if(type(e) != "t_VEC", return([e]));
  my(a = branches(e[2], ~events), b = if(#e > 2, branches(e[3], ~events), [0]), all = List(), op = e[1]);
  foreach(a, p, foreach(b, q,
    listput(~events, if(op == "/", q, op == "min" || op == "max", p - q, p));
    foreach(if(op == "+", [p + q], op == "-", [p - q], op == "*", [p * q], op == "/", if(q == 0, [], [p / q]),
               op == "abs", [p, -p], op == "sqrt", [p], [p, q]), r, listput(all, r))));
  Vec(all);
}

\\ oo where it is undefined.
value(e, r) = {
  if(type(e) != "t_VEC", return(snap(subst(e, 'x, r))));
  my(a = value(e[2], r), b = if(#e > 2, value(e[3], r), 1), op = e[1]);
  if(a == oo || b == oo || (op == "/" && b == 0) || (op == "sqrt" && a < 0), return(oo));
  snap(if(op == "+", a + b, op == "-", a - b, op == "*", a * b, op == "/", a / b, op == "abs", abs(a),
          op == "sqrt", sqrt(a), op == "min", min(a, b), max(a, b)));
}

\\ oo where it is infeasible.
height(f, constraints, r) = {
  foreach(constraints, c, my(v = value(c[1], r)); if(v == oo || !([v >= 0, v > 0, v == 0, v != 0][c[2] + 1]), return(oo)));
  value(f, r);
}

candidates(f, constraints) = {
  my(events = List(), factors = Set(['x]), points = List());
  foreach(branches(f, ~events), p, listput(events, deriv(p)));
  foreach(constraints, c, foreach(branches(c[1], ~events), p, listput(events, p)));
  foreach(events, p, if(poldegree(numerator(p)) > 0, factors = setunion(factors, Set(factor(numerator(p))[, 1]))));
  foreach(factors, h, foreach(polrootsreal(h), r, listput(points, r)));
  vecsort(Vec(points));
}

\\ Extrema and roots, from the values at each candidate and 1e-30 beside it. The roots of f are among those of `zeros`.
lists(f, constraints, zeros) = {
  my(minima = List(), maxima = List(), roots = List(), step = 1e-30, is_feasible = 0);
  foreach(candidates(f, concat(constraints, [[zeros, 0]])), r,
    my(at = height(f, constraints, r), beside = [height(f, constraints, r + d) | d <- [-step, step]]);
    my(inside = [v | v <- beside, v != oo], rises = [sign(snap(v - at)) | v <- inside, at != oo]);
    if(at != oo || #inside, is_feasible = 1);
    if(at == oo, next);
    if(#[s | s <- rises, s <= 0] == 0, listput(minima, Str("[", text(r), ", ", text(at), "]")));
    if(#[s | s <- rises, s >= 0] == 0, listput(maxima, Str("[", text(r), ", ", text(at), "]")));
    if(at == 0 && #[s | s <- rises, s == 0] == 0, listput(roots, Str("[", text(r), ", ", #rises == 2 && vecsum(rises) == 0, "]"))));
  print("{\"feasible\": ", is_feasible, ", \"minima\": [", strjoin(Vec(minima), ", "), "], \"maxima\": [", strjoin(Vec(maxima), ", "),
        "], \"roots\": [", strjoin(Vec(roots), ", "), "]}");
}

ratios(f, constraints) = {
  my(events = List(), points = candidates(f, constraints), found = List(), step = 1e-150);
  foreach(points, r, foreach([-step, 0, step], d, listput(found, [r, height(f, constraints, r + d), d == 0])));
  foreach([-1, 1], d, listput(found, [d / step, height(f, constraints, d / step), 0]));
  my(best = vecmin([p[2] | p <- found]));
  if(best == oo, print("{\"status\": \"infeasible\"}"); return);
  if(best < -1e40, print("{\"status\": \"unbounded\"}"); return);
  my(ties(v) = v != oo && abs(v - best) < 1e-60, edges = concat([-1e9, vecsort(Vec(points)), 1e9]));
  my(is_number = vecmax([deriv(p) != 0 | p <- branches(f, ~events)]) == 0);
  my(level = is_number || vecmax([ties(height(f, constraints, (edges[k] * 3 + edges[k + 1] * 4) / 7)) | k <- [1..#edges - 1]]));
  my(least = text(if(abs(best) < 1e-60, 0, best)));
  my(rows = [Str("[", text(p[1]), ", ", least, ", ", p[3], ", 1]") | p <- found, ties(p[2]) && abs(p[1]) < 1e99]);
  my(far = [sign(p[1]) | p <- found, ties(p[2]) && abs(p[1]) > 1e99]);
  print("{\"status\": \"optimal\", \"value\": ", least, ", \"constant\": ", level,
        ", \"at_infinity\": ", far, ", \"minimizers\": [", strjoin(rows, ", "), "]}");
}
