\\ The initial bound, from sections 5 and 6 of Gherga and Siksek, "Efficient Resolution of Thue–Mahler Equations",
\\ and section 4 of docs/mathematics.md. It takes elements of K = Q[x]/(f), and no figure that the solver computed.
\\ The degree is 3 or 4, so that L = Q(θ1, θ2, θ3) is the splitting field.
\\ The first argument of a function that Go calls is unused.

\\ An element comes as a list of [numerator's coefficients, denominator, exponent].
bdElement(f, powers) = prod(i = 1, #powers, Mod(Pol(powers[i][1]) / powers[i][2], f)^powers[i][3], Mod(1, f));

\\ A prime ideal comes as [p, an element that generates it with p].
bdPrime(nf, given) =
{
  my(ideal = idealhnf(nf, given[1], bdElement(nf.pol, given[2])));
  [P | P <- idealprimedec(nf, given[1]), idealhnf(nf, P) == ideal][1];
}

\\ The absolute logarithmic height, from the Mahler measure.
bdHeight(alpha) =
{
  my(g = minpoly(alpha));
  g /= content(g);
  log(abs(pollead(g)) * vecprod([max(1, abs(z)) | z <- polroots(g)])) / poldegree(g);
}

\\ Matveev's c5, for numbers whose heights are at most h.
bdMatveev(D, h) =
{
  my(n = #h);
  6 * 30^(n + 4) * (n + 1)^5.5 * D^(n + 2) * log(exp(1) * D) * vecprod([sqrt(t^2 + Pi^2 / D^2) | t <- h]);
}

\\ Yu's c2 at a prime of L, and his c3 given c2.
bdYuLocal(n, P) = P.e^n * P.p^P.f / (P.f * log(P.p));
bdYu(D, h, c2) =
{
  my(n = #h, c1 = (16 * exp(1) * D)^(2 * n + 2) * n^(5 / 2) * log(2 * n * D) * log(2 * D));
  c1 * c2 * vecprod([max(t, 1 / (16 * exp(2) * D^2)) | t <- h]);
}

\\ c7 to c20 and the bound on h(μ), each as 2^40·log(1 + c). The primes are those below S.
\\ c11 is the true maximum of c2 over the primes of L, and c16 has the term log |a0|.
bdConstants(nf, a0, hTau, hDeltas, c17, primes) =
{
  my(d = poldegree(nf.pol), D = d * (d - 1) * (d - 2), hTheta = bdHeight(Mod('x, nf.pol)), c = vector(20));
  my(L = nfinit([polredbest(nfsplitting(nf.pol)), primes]), hAlphas, n = #hDeltas + 1);
  c[7] = log(2) + 2 * hTheta + hTau;
  c[8] = 2 * D * c[7];
  hAlphas = 2 * concat(hDeltas, c[7]);
  c[9] = bdMatveev(D, hAlphas);
  c[10] = c[8] + c[9] * log(exp(1) * n);
  foreach(primes, p, foreach(idealprimedec(L, p), P, c[11] = max(c[11], bdYuLocal(n, P))));
  c[12] = bdYu(D, hAlphas, c[11]);
  c[13] = (nf.r1 + nf.r2 + 2 * #primes) / d;
  c[14] = 2 * hTau + c[13] * max(c[8], c[10]);
  c[15] = c[13] * max(c[9], c[12]);
  c[16] = c[14] + 2 * log(2) + 2 * hTheta + hTau + log(abs(a0));
  c[17] = c17;
  c[18] = 2 * d * c[17] * c[16];
  c[19] = 2 * d * c[17] * c[15];
  c[20] = 2 * c[18] + max(2 * c[19] * log(c[19]), 4 * exp(2));
  [round(2^40 * log(1 + t)) | t <- concat(c[7 .. 20], hTau + c[16] + c[15] * log(c[20]))];
}

\\ log |α_j| at each infinite place, the real ones first and in increasing order.
bdLogs(nf, alpha) = [log(abs(subst(lift(alpha), 'x, z))) | z <- nf.roots];

bdEntries(M) = [abs(t) | t <- concat(Vec(M))];

\\ The bound of μ = τ·∏ δ^b. c17 is that of Lemma 6.7 and the remark after it.
unitEquationBound(state, f, a0, tau, deltas, S) =
{
  localbitprec(512);
  my(nf = nfinit(Pol(f)), ideals = [bdPrime(nf, P) | P <- S], elements = [bdElement(nf.pol, e) | e <- deltas]);
  my(finite(e) = [-nfeltval(nf, e, P) * P.f * log(P.p) | P <- ideals]);
  my(infinite(e) = my(logs = bdLogs(nf, e)); vector(#logs, j, if (j > nf.r1, 2, 1) * logs[j]));
  my(M = Mat([concat(finite(e), infinite(e))~ | e <- elements]));
  my(c17 = vecmin(vector(#elements + 1, omitted, vecmax(bdEntries(M[^omitted, ]^-1)))));
  my(hTau = bdHeight(bdElement(nf.pol, tau)));
  [bdConstants(nf, a0, hTau, apply(bdHeight, elements), c17, [P.p | P <- ideals]), 0];
}

\\ The one bound for all the equations, given generators of the T-units, the units first. The primes are the listed
\\ ones with a ray, and norm is the product over the places of the largest least norm of a piece.
wholeBound(state, f, a0, generators, T, primes, norm) =
{
  localbitprec(512);
  my(nf = nfinit(Pol(f)), d = poldegree(nf.pol), r = nf.r1 + nf.r2 - 1);
  my(ideals = [bdPrime(nf, P) | P <- T], elements = [bdElement(nf.pol, e) | e <- generators]);
  my(ratios(e) = my(logs = bdLogs(nf, e)); vector(r, j, logs[j + 1] - logs[1]));
  my(M = Mat([concat([nfeltval(nf, e, P) | P <- ideals], ratios(e))~ | e <- elements]));
  my(n = if (#T, abs(matdet(M[1 .. #T, r + 1 .. r + #T])), 1));
  my(hUnits = apply(bdHeight, elements[1 .. r]), u = vecsum(hUnits) / 2);
  my(hTau = u + log(norm * vecprod(primes)^n) / d, hDeltas = concat(hUnits, [n * log(p) / d + u | p <- primes]));
  [bdConstants(nf, a0, hTau, hDeltas, vecsum(bdEntries(M^-1)) + 3 / 2, primes), 0];
}
