\\ The cubic fields that are unramified outside some primes, by Kummer theory (Lemma E6). Nothing here rests on GRH.
\\ A form [a, b, c, d] is aX³ + bX²Y + cXY² + dY³.

\\ A product of powers, multiplied out with its exponents taken modulo 3.
kummerModuloCubes(nf, g) = nfbasistoalg(nf, nffactorback(nf, g[, 1], apply(e -> e % 3, g[, 2])));

\\ A basis modulo cubes of the elements whose norm is a cube, and whose
\\ valuations are multiples of 3 at all the prime ideals that are not above the primes.
kummerBasis(bnf, primes) =
{
  my(nf = bnf.nf, above = concat([idealprimedec(nf, p) | p <- primes]), others = []);
  \\ With the others, the prime ideals above the primes generate the class group modulo cubes.
  for (i = 1, #bnf.cyc, if (bnf.cyc[i] % 3 == 0, others = concat(others, idealfactor(nf, bnf.gen[i])[, 1]~)));
  others = [P | P <- Set(others), !setsearch(primes, P.p)];
  my(units = bnfunits(bnf, concat(above, others))[1]);
  units = [kummerModuloCubes(nf, if (type(u) == "t_MAT", u, Mat([u, 1]))) | u <- units];
  \\ A root of unity of order 2 or 4 is a cube.
  if (bnf.tu[1] % 3, units = units[^-1]);
  my(rows = concat([[valuation(norm(u), p) | u <- units] | p <- primes],
                   [[nfeltval(nf, u, P) | u <- units] | P <- others]));
  [factorback(units, v) | v <- Vec(lift(matker(Mat(Col(rows)) * Mod(1, 3))))];
}

\\ A form of the field of α: the trace of α·ξ³/√m, as ξ runs over a lattice that removes
\\ the cubes from α. Its discriminant has only 3 and the primes.
kummerForm(nf, primes, alpha) =
{
  my(ideal = idealhnf(nf, alpha), root);
  foreach(primes, p, foreach(idealprimedec(nf, p), P,
    ideal = idealmul(nf, ideal, idealpow(nf, P, -(nfeltval(nf, alpha, P) % 3)))));
  if (!idealispower(nf, ideal, 3, &root), error("an ideal of a Kummer generator is no cube"));
  my([u, v] = [nfbasistoalg(nf, w) | w <- Vec(idealinv(nf, root))]);
  my(F = [polcoef(lift(alpha * w), 1) | w <- [u^3, 3 * u^2 * v, 3 * u * v^2, v^3]]);
  F / content(F);
}

\\ F(uX + vY) for the columns u and v of a matrix.
kummerCompose(F, M) =
{
  my(X = M[1, 1] * 'x + M[1, 2], Y = M[2, 1] * 'x + M[2, 2]);
  Vec(F[1] * X^3 + F[2] * X^2 * Y + F[3] * X * Y^2 + F[4] * Y^3, -4);
}

\\ An equivalent form with small coefficients: it reduces Σ |β_i − β_j|². Any change of variables would be sound.
kummerShorten(F) =
{
  localbitprec(128 + 8 * exponent(F));
  my(r = polroots(Pol(F)), weight = vector(3, k, abs(r[k % 3 + 1] - r[(k + 1) % 3 + 1])^2));
  my(Q = sum(k = 1, 3, weight[k] * [1, -real(r[k]); -real(r[k]), norm(r[k])]));
  kummerCompose(F, qflllgram(Q));
}

\\ The index form of the maximal order of a field: the determinant of 1, β and β².
kummerIndexForm(nf) =
{
  if (nf.zk[1] != 1, error("an integral basis does not begin with 1"));
  my(uu = nfeltmul(nf, [0, 1, 0]~, [0, 1, 0]~), uv = nfeltmul(nf, [0, 1, 0]~, [0, 0, 1]~));
  my(vv = nfeltmul(nf, [0, 0, 1]~, [0, 0, 1]~));
  [uu[3], 2 * uv[3] - uu[2], vv[3] - 2 * uv[2], -vv[2]];
}

\\ One of each pair of inverse products of a basis with exponents modulo 3, without 1.
kummerProducts(basis) =
{
  my(found = List());
  for (k = 1, #basis, forvec(v = vector(k - 1, i, [0, 2]), listput(found, factorback(basis[1 .. k], concat(v, 1)))));
  Vec(found);
}

\\ [D, index form] for each cubic field that is unramified outside the primes, and whose D is d times a square.
kummerFields(K, d, primes) =
{
  my(m = if (d % 3, -3 * d, -d / 3), forms, found = List());
  if (m == 1,
    forms = [[1, 0, 0, -n] | n <- kummerProducts(primes)],
    my(bnf = bnfinit('y^2 - m, 1));
    if (!bnfcertify(bnf), error("a class group could not be certified"));
    forms = [kummerForm(bnf.nf, primes, alpha) | alpha <- kummerProducts(kummerBasis(bnf, primes))]);
  foreach(forms, F,
    my([a, b, c, e] = kummerShorten(F), T = Pol([1, b, a * c, a^2 * e]), D = nfdisc(T));
    \\ The one prime that can ramify without being among the primes is 3.
    if (D % 3 == 0 && !setsearch(primes, 3), next);
    F = kummerIndexForm(nfinit(polredabs(T)));
    if (poldisc(Pol(F)) != D, error("an index form has the wrong discriminant"));
    listput(found, [D, F]));
  [Vec(found), 0];
}
