\\ Exact checks for package saturate. Of the state K they use only the nf, and no class
\\ group or units. Bases are integers of the field, on the integral basis, and a product
\\ of them is a row of exponents.

\\ The valuations of the products: [rational primes, the prime ideals above each, a matrix
\\ for each]. They are 0 at all other primes. The set known spares factoring large primes.
proofDivisors(nf, bases, products, known) =
{
  my(supports = vector(#bases, k,
    my(N = abs(nfeltnorm(nf, bases[k]~)), found = [p | p <- known, N % p == 0]);
    if (N == 0, error("a factor of a generator is zero"));
    foreach(found, p, N /= p^valuation(N, p));
    concat(found, factor(N)[, 1]~)));
  my(below = setunion(known, Set(concat(supports))), above = [idealprimedec(nf, p) | p <- below]);
  my(totals = [matrix(#dec, #products) | dec <- above]);
  for (k = 1, #bases,
    my(base = bases[k]~, exponents = [row[k] | row <- products]);
    foreach(supports[k], p,
      my(i = setsearch(below, p));
      totals[i] += Mat([nfeltval(nf, base, P) | P <- above[i]]~) * Mat(exponents)));
  [below, above, totals];
}

proofIsMaximal(nf) =
{
  my(fa = factor(abs(nf.disc)));
  for (i = 1, #fa~,
    if (fa[i, 2] > 1 && valuation(nfdisc([nf.pol, [fa[i, 1]]]), fa[i, 1]) != fa[i, 2], return(0)));
  1;
}

proofHasOrder(nf, bases, exponents, w) =
{
  my(z = nfbasistoalg(nf, nffactorback(nf, [base~ | base <- bases], exponents)));
  z^w == 1 && #[l | l <- factor(w)[, 1], z^(w / l) == 1] == 0;
}

\\ Whether: the basis is that of the maximal order; the units are units; torsion has order w.
proofCheckField(K, T, basis, bases, units, torsion, w) =
{
  my(nf = K[1].nf);
  [[nf.pol == Pol(T) && nf.zk[1] == 1 && nf.zk == [Pol(b[2]) / b[1] | b <- basis] && proofIsMaximal(nf),
    #[M | M <- proofDivisors(nf, bases, units, [])[3], M] == 0,
    proofHasOrder(nf, bases, torsion, w)], 0];
}

\\ For primes T = [p, index above p, e, f, generator], and as many products: [whether T is as
\\ said, whether the products are T-units, their valuations at T, |determinant|, its primes].
proofCheckValuations(K, T, bases, products) =
{
  my(nf = K[1].nf, [below, above, totals] = proofDivisors(nf, bases, products, Set([t[1] | t <- T])));
  my(V = matrix(#T, #products), named = 1);
  for (j = 1, #T,
    my([p, k, e, f, generator] = T[j], i = setsearch(below, p), P = above[i][k]);
    named = named && P.e == e && P.f == f && nfalgtobasis(nf, P.gen[2]) == generator[2]~ / generator[1];
    V[j, ] = totals[i][k, ];
    totals[i][k, ] = vector(#products));
  my(index = abs(matdet(V)));
  [[named, #[M | M <- totals, M] == 0, Vec(V), index, if (index, factor(index)[, 1], [])], 0];
}
