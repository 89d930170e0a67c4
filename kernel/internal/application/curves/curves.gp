\\ Cubic fields for package curves. Nothing here rests on GRH.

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
