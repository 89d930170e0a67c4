\\ Cubic fields and elliptic curves for package curves. Nothing here rests on GRH.

\\ Of the cubic forms, the first that is the index form of each field, as [discriminant, form].
curvesIndexForms(K, forms) =
{
  my(seen = Map(), fields = List());
  foreach(forms, F,
    my(D = poldisc(Pol(F)), T = Pol([1, F[2], F[1] * F[3], F[1]^2 * F[4]]));
    if (!polisirreducible(T) || nfdisc(T) != D, next);
    T = polredabs(T);
    if (!mapisdefined(seen, T), mapput(seen, T, 1); listput(fields, [D, F])));
  [Vec(fields), 0];
}

\\ H and G at a point, where G = F_Y·H_X − F_X·H_Y.
curvesCovariants(F, point) =
{
  my([a, b, c, d] = F, [X, Y] = point, A = b^2 - 3*a*c, B = b*c - 9*a*d, C = c^2 - 3*b*d);
  my(FX = 3*a*X^2 + 2*b*X*Y + c*Y^2, FY = b*X^2 + 2*c*X*Y + 3*d*Y^2);
  [A*X^2 + B*X*Y + C*Y^2, FY * (2*A*X + B*Y) - FX * (B*X + 2*C*Y)];
}

curvesTwist(H, G, t) = ellinit([-27 * t^2 * H, 27 * t^3 * G]);

\\ The squarefree t dividing 2N for which the twist has exponent f at each [p, f] of the powers.
\\ Each t is one product of the factors below, and a factor is unramified away from its own prime.
curvesTwists(powers, H, G) =
{
  my(twists = [1]);
  foreach(powers, power,
    my([p, f] = power, factors = if (p == 2, [1, -1, 2, -2], [1, kronecker(-1, p) * p]));
    factors = [t | t <- factors, elllocalred(curvesTwist(H, G, t), p)[1] == f];
    if (#factors == 0, return([]));
    twists = concat([t * twists | t <- factors]));
  twists;
}

\\ [model, point, twist] for each curve of the conductor that a point of F gives.
curvesOfPoints(K, powers, F, points) =
{
  my(N = prod(i = 1, #powers, powers[i][1]^powers[i][2]), found = List());
  foreach(points, point,
    my([H, G] = curvesCovariants(F, point));
    foreach(curvesTwists(powers, H, G), t,
      my(E = ellminimalmodel(curvesTwist(H, G, t)));
      if (ellglobalred(E)[1] == N, listput(found, [E[1..5], point, t]))));
  [Vec(found), 0];
}
