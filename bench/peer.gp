\\ What a PARI/GP user does: real roots of the slope and of the constraints, then compare the feasible ones.
\\ An equality is a vector of one entry.
T(n, p) = polchebyshev(n, 1, p);

is_feasible(constraints, r) = {
  foreach(constraints, g,
    if(type(g) == "t_MAT",
      my(m = subst(g, 'x, r)); if(qfsign(m + 1e-20 * (1 + normlp(m)) * matid(#g))[2] > 0, return(0)),
      if(if(type(g) == "t_VEC", -abs(subst(g[1], 'x, r)), subst(g, 'x, r)) < -1e-20, return(0))));
  1;
}

least(f, constraints) = {
  my(candidates = Vec(polrootsreal(Pol(deriv(f)))), best = oo);
  foreach(constraints, g,
    my(h = if(type(g) == "t_MAT", matdet(g), type(g) == "t_VEC", g[1], g));
    \\ A determinant that vanishes everywhere says nothing; the lowest coefficient that does not, does.
    if(h == 0, my(p = charpoly(g, 't), k = 0); while((h = polcoef(p, k, 't)) == 0, k++));
    if(poldegree(h) > 0, candidates = concat(candidates, Vec(polrootsreal(h)))));
  foreach(candidates, r, my(v = subst(f, 'x, r)); if(v < best && is_feasible(constraints, r), best = v));
  best;
}

\\ Prints the seconds of one call and the value. Building the polynomials is not timed.
report(f, constraints, bits) = {
  my(start = getwalltime(), calls = 0, batch = 1, value);
  localbitprec(bits);
  until(getwalltime() - start >= 200, for(k = 1, batch, value = least(f, constraints)); calls += batch; batch = min(calls, 50));
  print(strprintf("%.9f", (getwalltime() - start) / calls / 1000.), " ", if(value == oo, "inf", strjoin(strsplit(strprintf("%.17e", value * 1.), " "), "")));
}
