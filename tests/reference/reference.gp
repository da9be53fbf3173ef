\\ An independent reference: factor everything over the rationals, then compare real roots at 1,200 digits.
default(realprecision, 1200);
T(n, p) = polchebyshev(n, 1, p);

\\ A constraint is [G, relation], with relation 0 for >=, 1 for > and 2 for ==.
conditions(constraints) = {
  my(all = List());
  foreach(constraints, c,
    if(type(c[1]) != "t_MAT", listput(all, [Pol(c[1]), c[2]]); next);
    my(p = charpoly(-c[1], 't));
    for(k = 0, #c[1] - 1, listput(all, [Pol(polcoef(p, k, 't)), c[2]])));
  Vec(all);
}

\\ The value at a root of the irreducible h, or at an ordinary point if h is 0.
at(p, r, h) = if(p == 0 || (h != 0 && p % h == 0), 0, subst(p, 'x, r));
holds(all, r, h) = {
  foreach(all, c, my(s = sign(at(c[1], r, h))); if(!([s >= 0, s > 0, s == 0][c[2] + 1]), return(0)));
  1;
}
text(v) = Str("\"", if(v == 0, "0", strjoin(strsplit(strprintf("%.60e", v * 1.), " "), "")), "\"");

\\ Prints the status, the infimum of f, and each local minimizer with its value and whether it is feasible.
reference(f, constraints) = {
  my(all = conditions(constraints), slope = deriv(Pol(f)), factors = Set(['x]), points = List(), found = List());
  f = Pol(f);
  foreach(concat([slope], [c[1] | c <- all]), p,
    if(poldegree(p) > 0, factors = setunion(factors, Set(factor(p)[, 1]))));
  foreach(factors, h, foreach(polrootsreal(h), r, listput(points, [r, h])));
  points = vecsort(Vec(points), 1);
  my(n = #points, far = 1 + 2 * vecmax([abs(p[1]) | p <- points]));
  my(between = vector(n + 1, k, if(k == 1, -far, k == n + 1, far, (points[k - 1][1] + points[k][1]) / 2)));
  my(open = [holds(all, r, 0) | r <- between], rise = [sign(at(slope, r, 0)) | r <- between]);
  if((open[1] && rise[1] > 0) || (open[n + 1] && rise[n + 1] < 0), print("{\"status\": \"unbounded\"}"); return);
  for(k = 1, n,
    my(feasible = holds(all, points[k][1], points[k][2]));
    if((feasible || open[k] || open[k + 1]) && !(open[k] && rise[k] > 0) && !(open[k + 1] && rise[k + 1] < 0),
      listput(found, [points[k][1], at(f, points[k][1], points[k][2]), feasible])));
  if(#found == 0, print("{\"status\": \"infeasible\"}"); return);
  my(best = vecmin([p[2] | p <- found]));
  my(rows = [Str("[", text(p[1]), ", ", text(p[2]), ", ", p[3], ", ", abs(p[2] - best) <= 1e-600 * abs(best), "]") | p <- found]);
  print("{\"status\": \"optimal\", \"value\": ", text(best), ", \"constant\": ", slope == 0, ", \"minimizers\": [", strjoin(rows, ", "), "]}");
}
