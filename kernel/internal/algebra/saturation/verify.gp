\\ Exact checks for package saturation. Of the state K they use only the nf, and no class
\\ group or units. Bases are integers of the field, on the integral basis, and a product
\\ of them is a row of exponents.

\\ The primes of N > 0. Dividing by the known primes first spares factoring their product.
proofPrimes(N, known) =
{
  my(found = [p | p <- known, N % p == 0]);
  foreach(found, p, N /= p^valuation(N, p));
  concat(found, factor(N)[, 1]~);
}

\\ The valuations of the products: [rational primes, the prime ideals above each, a matrix
\\ for each]. They are 0 at all other primes.
proofDivisors(nf, bases, products, known) =
{
  my(norms = [abs(nfeltnorm(nf, base~)) | base <- bases]);
  if (#[N | N <- norms, N == 0], error("a factor of a generator is zero"));
  my(supports = [proofPrimes(N, known) | N <- norms]);
  my(below = setunion(known, Set(concat(supports))));
  my(above = [idealprimedec(nf, p) | p <- below]);
  my(totals = [matrix(#dec, #products) | dec <- above]);
  for (k = 1, #bases,
    my(base = bases[k]~, exponents = [row[k] | row <- products]);
    foreach(supports[k], p,
      my(i = setsearch(below, p));
      totals[i] += Mat([nfeltval(nf, base, P) | P <- above[i]]~) * Mat(exponents)));
  [below, above, totals];
}

\\ Check C1. The ramified primes that nfinit found are only a hint.
proofIsMaximal(nf) =
{
  foreach(proofPrimes(abs(nf.disc), [p | p <- nf.p, isprime(p)]), p,
    my(v = valuation(nf.disc, p));
    if (v > 1 && valuation(nfdisc([nf.pol, [p]]), p) != v, return(0)));
  1;
}

\\ Check C3.
proofHasOrder(nf, bases, exponents, w) =
{
  my(z = nfbasistoalg(nf, nffactorback(nf, [base~ | base <- bases], exponents)));
  z^w == 1 && #[l | l <- factor(w)[, 1], z^(w / l) == 1] == 0;
}

\\ Whether: the basis is that of the maximal order (C1); the units are units (C2); torsion has order w (C3).
proofCheckField(K, polynomial, basis, bases, units, torsion, w) =
{
  my(nf = K[1].nf);
  my(sameOrder = nf.pol == Pol(polynomial) && nf.zk[1] == 1 && nf.zk == [Pol(b[2]) / b[1] | b <- basis]);
  my(totals = proofDivisors(nf, bases, units, [])[3]);
  [[sameOrder && proofIsMaximal(nf), #[M | M <- totals, M] == 0, proofHasOrder(nf, bases, torsion, w)], 0];
}

\\ For primes T = [p, index above p, e, f, generator], and as many products: [whether T is as
\\ said, whether the products are T-units, their valuations at T, |Δ|, its primes]. Check C6.
proofCheckValuations(K, T, bases, products) =
{
  my(nf = K[1].nf);
  my([below, above, totals] = proofDivisors(nf, bases, products, Set([t[1] | t <- T])));
  my(V = matrix(#T, #products), named = 1);
  for (j = 1, #T,
    my([p, k, e, f, generator] = T[j]);
    my(i = setsearch(below, p));
    my(P = above[i][k]);
    named = named && P.e == e && P.f == f && nfalgtobasis(nf, P.gen[2]) == generator[2]~ / generator[1];
    \\ The row of P moves to V, and what is left at the end must be zero.
    V[j, ] = totals[i][k, ];
    totals[i][k, ] = vector(#products));
  my(index = abs(matdet(V)));
  [[named, #[M | M <- totals, M] == 0, Vec(V), index, if (index, factor(index)[, 1], [])], 0];
}
