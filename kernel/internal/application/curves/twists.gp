\\ Local data and isogenies of the curves y² = x³ + a4·x + a6, each given as [a4, a6]. Nothing here rests on GRH.

\\ [t, f, u] for the twist by t: f is the exponent of p, and u the power of p that scales it to a minimal model.
twistsLocal(equation, t, p) =
{
  my(reduction = elllocalred(ellinit([t^2 * equation[1], t^3 * equation[2]]), p));
  [t, reduction[1], reduction[3][1]];
}

twistsAtTwoAndThree(K, equations) =
  [[[[twistsLocal(e, t, 2) | t <- [1, 2, -1, -2]], [twistsLocal(e, t, 3) | t <- [1, -3]]] | e <- equations], 0];

\\ An integral equation of the same curve, whose discriminant has only 2, 3 and the bad primes.
twistsIntegral(equation) = my(E = ellminimalmodel(ellinit(equation))); [-27 * E.c4, -54 * E.c6];

\\ For each curve, all that are isogenous to it, itself too.
twistsIsogenous(K, equations) = [[apply(twistsIntegral, ellisomat(ellinit(e), 0, 1)[1]) | e <- equations], 0];
