\\ The initial bound, from sections 5 and 6 of Gherga and Siksek, "Efficient Resolution of Thue–Mahler Equations",
\\ and section 4 of docs/mathematics.md. It takes elements of Q[x]/(f), and no figure that the solver computed.
\\ The degree is 3 or 4, so that L = Q(θ1, θ2, θ3) is the splitting field. It builds on algebra.gp.

\\ The absolute logarithmic height, from the Mahler measure. In an algebra it is the largest over the components.
bdFieldHeight(alpha) =
{
  my(g = minpoly(alpha));
  g /= content(g);
  log(abs(pollead(g)) * vecprod([max(1, abs(z)) | z <- polroots(g)])) / poldegree(g);
}
bdHeight(fields, alpha) = vecmax([bdFieldHeight(algIn(nf, alpha)) | nf <- fields]);

\\ Matveev's c5, for numbers whose heights are at most h.
bdMatveev(D, h) =
{
  my(n = #h);
  6 * 30^(n + 4) * (n + 1)^5.5 * D^(n + 2) * log(exp(1) * D) * vecprod([sqrt(t^2 + Pi^2 / D^2) | t <- h]);
}

\\ Yu's c2 at a prime of L, and his c3 given c2. Lemma 4.1 adds a factor for the numbers that are not units there.
bdYuLocal(n, P) = P.e^n * P.p^P.f / (P.f * log(P.p));
bdYu(D, h, c2, nonUnits) =
{
  my(n = #h, c1 = (16 * exp(1) * D)^(2 * n + 2) * n^(5 / 2) * log(2 * n * D) * log(2 * D));
  c1 * c2 * vecprod([max(t, 1 / (16 * exp(2) * D^2)) | t <- h]) * (2 * D)^nonUnits * log(exp(1) * D);
}

\\ The bound D on the degree of L. Each symmetry of an irreducible form puts one more root in the field of the first.
bdDegree(fields, symmetries) =
{
  my(d = poldegree(fields[1].pol));
  if (#fields > 1, vecprod([poldegree(nf.pol) | nf <- fields]), d * prod(roots = symmetries + 1, 2, d - roots));
}

bdSplittingField(fields) =
{
  my(L = 'x);
  foreach(fields, nf, L = polredbest(polcompositum(L, nfsplitting(nf.pol))[1]));
  L;
}

\\ c7 to c20 and the bound on h(μ), each as 2^40·log(1 + c). The primes are those below S, and at most
\\ crowd of the δ's are not units above any one of them. c11 is the true maximum of c2 over the primes of L.
bdConstants(f, fields, D, a0, hTau, hDeltas, c17, primes, crowd) =
{
  my(d = #f - 1);
  my(hTheta = bdHeight(fields, Mod('x, Pol(f))), c = vector(20));
  my(L = nfinit([bdSplittingField(fields), primes]), hAlphas, n = #hDeltas + 1);
  c[7] = log(2) + 2 * hTheta + hTau;
  c[8] = 2 * D * c[7];
  hAlphas = 2 * concat(hDeltas, c[7]);
  c[9] = bdMatveev(D, hAlphas);
  c[10] = c[8] + c[9] * log(exp(1) * n);
  foreach(primes, p, foreach(idealprimedec(L, p), P, c[11] = max(c[11], bdYuLocal(n, P))));
  c[12] = bdYu(D, hAlphas, c[11], crowd + 1);
  c[13] = 1 + #primes;
  c[14] = 2 * hTau + c[13] * max(c[8], c[10]);
  c[15] = c[13] * max(c[9], c[12]);
  c[16] = c[14] + 2 * log(2) + 3 * hTheta + hTau + log(abs(a0));
  c[17] = c17;
  c[18] = 2 * d * c[17] * c[16];
  c[19] = 2 * d * c[17] * c[15];
  c[20] = 2 * c[18] + max(2 * c[19] * log(c[19]), 4 * exp(2));
  [round(2^40 * log(1 + t)) | t <- concat(c[7 .. 20], c[16] + c[15] * log(c[20]))];
}

\\ The sum of the absolute values in each row of the inverse.
bdRowSums(M) = if (#M, [normlp(row, 1) | row <- Vec((M^-1)~)], []);

\\ The bound of μ = τ·∏ δ^b. Each coordinate of ε is at most 2d·h(ε)/log 2, which gives c17 (Lemma 4.5).
unitEquationBound(state, f, a0, tau, deltas, S) =
{
  localbitprec(512);
  my(fields = algFields(f), primes = [algPrime(f, fields, P) | P <- S], elements = [algElement(f, e) | e <- deltas]);
  my(c17 = vecmax(concat([1], 3 / 2 * bdRowSums(algMatrix(fields, primes, elements)))));
  my(hTau = bdHeight(fields, algElement(f, tau)), hDeltas = [bdHeight(fields, e) | e <- elements]);
  [bdConstants(f, fields, bdDegree(fields, 0), a0, hTau, hDeltas, c17, [P[1] | P <- S], #deltas), 0];
}

\\ The index of the valuations of some elements, at those of the primes that are in one component.
bdIndex(nf, primes, elements) =
{
  my(own = [prime | prime <- primes, prime[1].pol == nf.pol]);
  matdet(mathnf(matrix(#own, #elements, i, j, algValuation(elements[j], own[i]))));
}

\\ The one bound for all the equations (Lemma 4.6), given generators of the T-units. The listed primes are
\\ those with a ray, and norm is the product over the places of the largest least norm of a piece.
wholeBound(state, f, a0, generators, T, listed, norm, symmetries) =
{
  localbitprec(512);
  my(fields = algFields(f), least = vecmin([poldegree(nf.pol) | nf <- fields]));
  my(primes = [algPrime(f, fields, P) | P <- T], elements = [algElement(f, e) | e <- generators]);
  my(n = vecmax([bdIndex(nf, primes, elements) | nf <- fields]));
  my(hUnits = [bdHeight(fields, e) | e <- elements, ![algValuation(e, prime) | prime <- primes]], u = vecsum(hUnits) / 2);
  my(hTau = u + log(norm * vecprod(listed)^n) / least, hDeltas = concat(hUnits, [n * log(p) / least + u | p <- listed]));
  my(c17 = vecsum(bdRowSums(algMatrix(fields, primes, elements))) + 3 / 2);
  [bdConstants(f, fields, bdDegree(fields, symmetries), a0, hTau, hDeltas, c17, listed, 1), 0];
}
