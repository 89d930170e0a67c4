\\ For the monic factors f_i of f: [denominator, for each i the numerators of e_i·x^k modulo f, for k below deg f_i],
\\ where e_i is 1 modulo f_i and 0 modulo the other factors. A numerator has the lowest power first.
algebraInclusions(K, factors) =
{
  my(parts = [Pol(c) | c <- factors], f = vecprod(parts), d = poldegree(f));
  my(rows = vector(#parts, i,
    my(g = parts[i], e = f / g * lift(Mod(f / g, g)^-1));
    vector(poldegree(g), k, Vecrev(e * 'x^(k - 1) % f, d))));
  my(den = denominator(concat(concat(rows))));
  [[den, den * rows], 0];
}
