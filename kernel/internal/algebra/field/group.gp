\\ The T-units of a field, and their residues, for package field. It follows field.gp.

\\ An element with valuation 1 at dec[i] and 0 at the other primes above p.
uniformizer(nf, dec, i) =
{
  my(Q = dec[i], pi = nfalgtobasis(nf, Q.gen[2]));
  if (nfeltval(nf, pi, Q) != 1, pi[1] += Q.p);
  for (j = 1, #dec, if (nfeltval(nf, pi, dec[j]) != (i == j), error("no uniformizer")));
  pi;
}

divideOut(nf, e, pis, v) =
{
  for (i = 1, #v, if (v[i], e = nfeltmul(nf, e, nfeltpow(nf, pis[i], -v[i]))));
  e;
}

\\ [u, v] with e = u·∏ pis[i]^v[i], so that u is a unit at every prime above p.
unitPart(nf, dec, pis, e) = my(v = valuations(nf, dec, e)); [divideOut(nf, e, pis, v), v];

\\ The part of the multiplicative group of a finite field in which logarithms are
\\ cheap: [[its order, the factorisation of that], its cofactor].
smoothPart(size) =
{
  my(bound = 2^13, fa = factor(size - 1, bound));
  fa = matrix(#[l | l <- fa[, 1], l <= bound], 2, i, j, fa[i, j]);
  my(n = factorback(fa));
  [[n, fa], (size - 1) / n];
}

\\ [a generator of that part, its order, its cofactor].
smoothSubgroup(one, size) =
{
  my([order, cofactor] = smoothPart(size), g = one);
  while (order[1] > 1 && (!g || fforder(g, order) != order[1]), g = random(one)^cofactor);
  [g, order, cofactor];
}

\\ A generator of that part of F_p^×. It depends on p alone, so that all fields agree on it.
smoothScalar(p) =
{
  my([order, cofactor] = smoothPart(p), a = 1);
  while (znorder(Mod(a, p)^cofactor, order) != order[1], a++);
  lift(Mod(a, p)^cofactor);
}

\\ The logarithm of the part of r that lies in H, or -1 if r is 0.
smoothLog(H, r) =
{
  if (!r, return(-1));
  if (H[2][1] == 1, return(0));
  my(power = r^H[3], k = fflog(power, H[1], H[2]));
  if (H[1]^k != power, error("wrong discrete logarithm"));
  k;
}

\\ For each prime above p: [order, log of the scalar, logs of the products gens of units, logs of extra].
\\ gens are vectors of [index into units, exponent].
residueLogs(nf, dec, units, gens, extra) =
{
  my(p = dec[1].p, scalar = smoothScalar(p));
  vector(#dec, i,
    my(modpr = nfmodprinit(nf, dec[i]), one = nfmodpr(nf, 1, modpr), H = smoothSubgroup(one, p^dec[i].f));
    my(residues = [nfmodpr(nf, u, modpr) | u <- units]);
    [H[2][1], smoothLog(H, scalar * one),
     [smoothLog(H, prod(k = 1, #g, residues[g[k][1]]^g[k][2], one)) | g <- gens],
     [smoothLog(H, nfmodpr(nf, e, modpr)) | e <- extra]]);
}

\\ The residue logs at the primes other than the P-th, once the uniformizer of that prime is multiplied back in.
\\ target and pi are the positions among the extra logs of the target and of that uniformizer.
rayResidues(logs, P, target, pi, atP) =
{
  my(others = [logs[i] | i <- [1 .. #logs], i != P]);
  vector(#others, i,
    my([order, scalar, values, extra] = others[i]);
    [order, scalar, (concat(values, extra[target]) + extra[pi] * atP) % order]);
}

\\ The data of one prime p of the equation. A ray is [index of its prime P, or 0 if that is in another field,
\\ the origin and the step of its disc, a point of the disc that is a root modulo p].
localData(nf, a0, theta, dec, bases, norms, gens, rays) =
{
  my(p = dec[1].p, pis = vector(#dec, i, uniformizer(nf, dec, i)));
  my(parts = vector(#bases, k, if (norms[k] % p, [bases[k], vector(#dec)], unitPart(nf, dec, pis, bases[k]))));
  my(vals = [sum(k = 1, #g, g[k][2] * parts[g[k][1]][2], vector(#dec)) | g <- gens]);
  if (#rays == 0, return([vals, [], []]));
  my(targets = [unitPart(nf, dec, pis, linearForm(nf, a0, theta, ray[4])) | ray <- rays]);
  my(extra = concat([t[1] | t <- targets], [if (ray[1], pis[ray[1]], 1) | ray <- rays]));
  my(logs = residueLogs(nf, dec, [u[1] | u <- parts], gens, extra));
  [vals,
   [[k, packElement(nf, parts[k][1])] | k <- [1 .. #bases], parts[k][2]],
   vector(#rays, r,
     my(P = rays[r][1], v = targets[r][2], atP = [if (P, w[P], 0) | w <- concat(vals, [v])]);
     if (P, v[P] = 0);
     [rayResidues(logs, P, r, #rays + r, atP), packElement(nf, extra[#rays + r]),
      packElement(nf, divideOut(nf, linearForm(nf, a0, theta, rays[r][2]), pis, v)),
      packElement(nf, divideOut(nf, linearForm(nf, a0, theta, rays[r][3]), pis, v))])];
}

\\ A multiple of every prime at which e is not a unit.
supportOf(nf, e) = my(c = packElement(nf, e)); c[1] * nfeltnorm(nf, c[2]);

\\ The T-units. A query is [p, indices of the primes of T above p, rays, 1 if the product of
\\ those primes is p]. Where it is, p itself stands in for the generator at the last one.
computeGroup(K, a0, root, queries) =
{
  my(bnf = K[1], nf = bnf.nf, theta = thetaOf(nf, root));
  my(decs = [idealprimedec(nf, q[1]) | q <- queries], S = [], gens = K[2]);
  for (i = 1, #queries, my(T = queries[i][2]); S = concat(S, [decs[i][j] | j <- T[1 .. #T - queries[i][4]]]));
  if (#S, gens = concat(gens, [compact(nf, g, 200) | g <- bnfunits(bnf, S)[1][1 .. #S]]));
  gens = concat(gens, [Mat([q[1], 1]) | q <- queries, q[4]]);
  gens = concat(gens, [K[3]]);
  gens = [vector(#g~, k, [nfalgtobasis(nf, g[k, 1]), g[k, 2]]) | g <- gens];
  my(bases = Set(concat([[power[1] | power <- g] | g <- gens])), norms = [supportOf(nf, e) | e <- bases]);
  gens = [[[setsearch(bases, power[1]), power[2]] | power <- g] | g <- gens];
  my(locals = vector(#queries, i, localData(nf, a0, theta, decs[i], bases, norms, gens, queries[i][3])));
  my(V = Mat([Col(concat(concat([[]], [[locals[i][1][j][k] | k <- queries[i][2]] | i <- [1 .. #queries]])))
    | j <- [#K[2] + 1 .. #gens - 1]]));
  [[[packElement(nf, e) | e <- bases], gens, abs(matdet(V)), locals], 0];
}

\\ The residue logs above q of the generators, and then of the linear form at each point of the projective line over F_q.
auxiliaryPrime(K, a0, root, q, bases, gens) =
{
  my(nf = K[1].nf, theta = thetaOf(nf, root), dec = idealprimedec(nf, q));
  my(pis = vector(#dec, i, uniformizer(nf, dec, i)));
  my(units = [unitPart(nf, dec, pis, unpackElement(e))[1] | e <- bases]);
  my(values = [linearForm(nf, a0, theta, point) | point <- concat(vector(q, u, [u - 1, 1]), [[1, 0]])]);
  [[[logs[1], logs[2], concat(logs[3], logs[4])] | logs <- residueLogs(nf, dec, units, gens, values)], 0];
}
