\\ Package divisors. A form is its coefficients, that of X^d first, and as a polynomial it is F(x, 1).

\\ The points (X : Y) of the form of degree n with the polynomial P, which is not 0.
divisorRoots(P, n) =
{
  my(finite = if (poldegree(P) > 0, [[numerator(t), denominator(t)] | t <- nfroots(, P)], []));
  if (poldegree(P) < n, concat(finite, [[1, 0]]), finite);
}

\\ For each of some small primes q, the set of the points (A^i : R^j) of the line over F_q, as (X : Y) runs over that
\\ line. A point (b : 1) is b, and (1 : 0) is q. The primes at which A and R vanish together are left out.
divisorTables(A, degreeA, i, R, degreeR, j) =
{
  my(tables = List());
  forprime(q = 31, 150,
    my(values = [[Mod(polcoef(A, degreeA), q), Mod(polcoef(R, degreeR), q)]], a = A * Mod(1, q), r = R * Mod(1, q));
    values = concat(values, vector(q, t, [subst(a, 'x, t), subst(r, 'x, t)]));
    if (#[1 | v <- values, !v[1] && !v[2]], next);
    listput(tables, [q, Set([if (v[2], lift(v[1]^i / v[2]^j), q) | v <- values])]));
  Vec(tables);
}

\\ Whether (above : below), in lowest terms, is in every table.
divisorPossible(tables, above, below) =
{
  foreach(tables, table,
    my(q = table[1]);
    if (!setsearch(table[2], if (below % q, lift(Mod(above, q) / below), q)), return(0)));
  1;
}

\\ With i·deg A = j·deg R, a solution has A^i : R^j = u^i : v^j.
divisorPoints(K, F, first, a, m, primes, exponents) =
{
  my(A = Pol(first), R = Pol(F) / A^a, degreeA = #first - 1, degreeR = #F - 1 - a * degreeA);
  my(n = lcm(degreeA, degreeR), i = n / degreeA, j = n / degreeR, powerA = 0, powerR = 0, points = List());
  my(tables = if (n * vecprod([e + 1 | e <- exponents]) > 1000, divisorTables(A, degreeA, i, R, degreeR, j), []));
  forvec(e = [[0, top] | top <- exponents],
    my(u = factorback(primes, e), ratio = u^i / (m / u^a)^j);
    foreach([ratio, -ratio], c,
      if (!divisorPossible(tables, numerator(c), denominator(c)), next);
      if (!powerA, powerA = A^i; powerR = R^j);
      foreach(divisorRoots(denominator(c) * powerA - numerator(c) * powerR, n), point, listput(points, point))));
  [Set(points), 0];
}
