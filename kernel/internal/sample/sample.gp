\\ The slow side of package sample. The state K is that of package field.

\\ θ on the integral basis, from that basis in powers of θ.
sampleTheta(K, f, basis) =
{
  my(nf = K[1].nf, theta = if (#basis == 1, [-f[2]]~, (Mat([b[2]~ / b[1] | b <- basis])^-1)[, 2]));
  if (subst(Pol(f), 'x, nfbasistoalg(nf, theta)) != 0, error("theta is not a root"));
  [theta, 0];
}

\\ The exponents of μ in one field: those at T from the valuations, and the others from bnfisunit.
sampleExponents(K, a0, theta, point, T, generators) =
{
  my(bnf = K[1], nf = bnf.nf, r = #K[2], z = []~);
  my(mu = nfalgtobasis(nf, a0 * point[1]) - theta~ * point[2], rest = Mat([mu, 1]));
  my(primes = [idealprimedec(nf, t[1])[t[2]] | t <- T], others = generators[r + 1 .. r + #T]);
  my(ord(g, P) = vecsum([t[2] * nfeltval(nf, t[1][2]~ / t[1][1], P) | t <- g]));
  if (#T, z = matsolve(matrix(#T, #T, i, j, ord(others[j], primes[i])), [nfeltval(nf, mu, P) | P <- primes]~));
  for (j = 1, #T, foreach(others[j], t, rest = matconcat([rest; Mat([t[1][2]~ / t[1][1], -z[j] * t[2]])])));
  my(u = bnfisunit(bnf, rest));
  if (#u == 0 || denominator(z) != 1, error("mu is not in the group"));
  [concat([Vec(u)[1 .. r], Vec(z), [lift(u[r + 1])]]), 0];
}
