\\ Checks of a unit equation as the stages describe it, in Q[x]/(f). It builds on algebra.gp.

\\ Whether an element is the product of some prime powers, each [prime, exponent], and of any powers of the primes of S.
stHasIdeal(fields, alpha, powers, S) =
{
  foreach(fields, nf,
    my(rest = idealhnf(nf, algIn(nf, alpha)));
    foreach(powers, t, if (t[1][1].pol == nf.pol, rest = idealdiv(nf, rest, idealpow(nf, t[1][2], t[2]))));
    foreach(S, t, if (t[1].pol == nf.pol, rest = idealdiv(nf, rest, idealpow(nf, t[2], idealval(nf, rest, t[2])))));
    if (rest != matid(#rest), return(0)));
  1;
}

\\ Whether τ generates the ideal and the δ's are units, both outside S. Then, for each point, whether a0·X − θ·Y is ±τ·∏ δ^b.
checkUnitEquation(state, f, a0, ideal, S, tau, deltas, points) =
{
  localbitprec(512);
  my(fields = algFields(f), primes = [algPrime(f, fields, P) | P <- S], elements = [algElement(f, e) | e <- deltas]);
  my(t = algElement(f, tau), inverse = algMatrix(fields, primes, elements)^-1);
  my(right = stHasIdeal(fields, t, [[algPrime(f, fields, power[1]), power[2]] | power <- ideal], primes));
  foreach(elements, e, right = right && stHasIdeal(fields, e, [], primes));
  my(solves = vector(#points, i,
    my(epsilon = (a0 * points[i][1] - 'x * points[i][2]) / t);
    my(b = if (#elements, round(inverse * algCoordinates(fields, primes, epsilon)), []));
    my(rest = epsilon / prod(j = 1, #b, elements[j]^b[j]));
    rest == 1 || rest == -1));
  [[right, solves], 0];
}
