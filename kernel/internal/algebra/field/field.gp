\\ Number fields for package field. The state K is [bnf, units, root of unity].
\\ An element travels as [denominator, coordinates on the integral basis], and a
\\ product of powers as a vector of [element, exponent].

packElement(nf, e) = my(c = nfalgtobasis(nf, e), den = denominator(c)); [den, c * den];
packPolynomial(w, d) = my(c = Vec(w, -d), den = denominator(c)); [den, c * den];
unpackElement(e) = e[2]~ / e[1];
asFactored(g) = if (type(g) == "t_MAT", g, Mat([g, 1]));
packFactored(nf, g) = vector(#g~, i, [packElement(nf, g[i, 1]), g[i, 2]]);
unpackFactored(g) = matrix(#g, 2, i, j, if (j == 1, unpackElement(g[i][1]), g[i][2]));
bitsOf(nf, e) = my(c = packElement(nf, e)); exponent(c[1]) + exponent(c[2]) + poldegree(nf.pol);

\\ g, multiplied out if that is cheap and the product has at most the given size.
compact(nf, g, bits) =
{
  g = asFactored(g);
  if (#g~ == 0, return(Mat([1, 1])));
  if (sum(i = 1, #g~, abs(g[i, 2]) * bitsOf(nf, g[i, 1])) > 20000, return(g));
  my(e = nffactorback(nf, g));
  if (bitsOf(nf, e) <= bits, Mat([nfalgtobasis(nf, e), 1]), g);
}

\\ The proved factorisation of each of the given integers, as [p, exponent] pairs.
factorAll(K, numbers) =
{
  [apply(n -> my(fa = factor(abs(n))); vector(#fa~, i, fa[i, ]), numbers), 0];
}

\\ A small polynomial for the field of the monic f, and a root of f in terms of it.
\\ polredabs is canonical, and cheap in small prime degree.
identifyField(K, f) =
{
  my(d = #f - 1, [T, root] = polredbest(Pol(f), 1));
  if (d == 3 || d == 5, my([U, a] = polredabs(T, 1)); root = subst(lift(root), 'x, a); T = U);
  if (subst(Pol(f), 'x, root), error("not a root"));
  [[Vec(T), packPolynomial(lift(root), d)], 0];
}

\\ nfinit factors the discriminant into proved primes, so the order is maximal.
computeField(K, T) =
{
  my(bnf = bnfinit(nfinit(Pol(T)), 1), nf = bnf.nf, d = #T - 1);
  if (nf.pol != Pol(T), error("the polynomial was changed"));
  my(all = bnfunits(bnf)[1], units = [compact(nf, u, 200) | u <- all[1 .. #all - 1]]);
  my(zeta = Mat([nfalgtobasis(nf, bnf.tu[2]), 1]));
  [[nf.disc, nf.sign, bnf.tu[1], bnf.no, round(bnf.reg << 32), [packPolynomial(w, d) | w <- nf.zk],
    [packFactored(nf, u) | u <- units], packElement(nf, zeta[1, 1])], [bnf, units, zeta]];
}

thetaOf(nf, root) = Mod(Pol(root[2]) / root[1], nf.pol);

\\ The integral basis in powers of θ, lowest first: [denominator, one vector an element].
basisInTheta(K, root) =
{
  my(nf = K[1].nf, d = poldegree(nf.pol), theta = thetaOf(nf, root), power = powers(theta, d - 1));
  my(M = Mat([nfalgtobasis(nf, t) | t <- power])^-1, den = denominator(M));
  [[den, Vec(M * den)], 0];
}

\\ The value at (x, y) of a0·X − θ·Y.
linearForm(nf, a0, theta, point) = nfalgtobasis(nf, a0 * point[1] - theta * point[2]);

valuations(nf, dec, e) = [nfeltval(nf, e, Q) | Q <- dec];

\\ For each [p, points]: e, f and the generator of each prime above p, and the
\\ valuations of the linear form at each point.
decompose(K, a0, root, queries) =
{
  my(nf = K[1].nf, theta = thetaOf(nf, root));
  [vector(#queries, i,
    my(dec = idealprimedec(nf, queries[i][1]));
    [[[Q.e, Q.f, packElement(nf, Q.gen[2])] | Q <- dec],
     [valuations(nf, dec, linearForm(nf, a0, theta, point)) | point <- queries[i][2]]]), 0];
}

\\ Each product of powers, multiplied out if it is small.
compactAll(K, products) =
{
  my(nf = K[1].nf);
  [[packFactored(nf, compact(nf, unpackFactored(g), 300)) | g <- products], 0];
}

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
\\ cheap: [generator, [order, its factorisation], cofactor].
smoothSubgroup(one, size) =
{
  my(bound = 2^13, fa = factor(size - 1, bound), n, g);
  fa = matrix(#[l | l <- fa[, 1], l <= bound], 2, i, j, fa[i, j]);
  n = factorback(fa);
  if (n == 1, return([one, [1, fa], size - 1]));
  until (g && fforder(g, [n, fa]) == n, g = random(one)^((size - 1) / n));
  [g, [n, fa], (size - 1) / n];
}

smoothLog(H, r) =
{
  if (H[2][1] == 1, return(0));
  my(power = r^H[3], k = fflog(power, H[1], H[2]));
  if (H[1]^k != power, error("wrong discrete logarithm"));
  k;
}

\\ [orders, logs of a generator of F_p^×, logs of the products gens of units, logs of extra],
\\ with a row for each prime above p. gens are vectors of [index into units, exponent].
residueLogs(nf, dec, units, gens, extra) =
{
  my(p = dec[1].p, scalar = polcoef(smoothSubgroup(ffgen(p)^0, p)[1].pol, 0));
  my(orders = vector(#dec), scalars = vectorv(#dec), logs = matrix(#dec, #gens), extras = matrix(#dec, #extra));
  for (i = 1, #dec,
    my(modpr = nfmodprinit(nf, dec[i]), one = nfmodpr(nf, 1, modpr), H = smoothSubgroup(one, p^dec[i].f));
    my(residues = [nfmodpr(nf, u, modpr) | u <- units]);
    orders[i] = H[2][1];
    scalars[i] = smoothLog(H, scalar * one);
    for (j = 1, #gens, logs[i, j] = smoothLog(H, prod(k = 1, #gens[j], residues[gens[j][k][1]]^gens[j][k][2], one)));
    for (j = 1, #extra, my(r = nfmodpr(nf, extra[j], modpr)); if (r, extras[i, j] = smoothLog(H, r))));
  [orders, scalars, logs, extras];
}

\\ The characters of the product of the chosen residue groups modulo F_p^×, on
\\ the columns of logs: a vector of [modulus, values].
characters(orders, scalars, logs, rows) =
{
  my(relations = matconcat([matdiagonal(vecextract(orders, rows)), vecextract(scalars, rows)]));
  my([U, V, D] = matsnf(mathnf(relations), 1), values = U * vecextract(logs, rows, [1 .. #logs]));
  for (i = 1, #rows, if (U[i, ] * relations % D[i, i], error("not a character")));
  [[D[i, i], values[i, ] % D[i, i]] | i <- [1 .. #rows], D[i, i] > 1];
}

\\ The data of one prime p of the equation. A ray is [index of its prime P, the
\\ origin and the step of its disc, a point of the disc that is a root modulo p].
localData(nf, a0, theta, dec, bases, norms, gens, rays) =
{
  my(p = dec[1].p, pis = vector(#dec, i, uniformizer(nf, dec, i)));
  my(parts = vector(#bases, k, if (norms[k] % p, [bases[k], vector(#dec)], unitPart(nf, dec, pis, bases[k]))));
  my(vals = [sum(k = 1, #g, g[k][2] * parts[g[k][1]][2]) | g <- gens]);
  if (#rays == 0, return([vals, [], []]));
  my(targets = [unitPart(nf, dec, pis, linearForm(nf, a0, theta, ray[4])) | ray <- rays]);
  my(extra = concat([t[1] | t <- targets], [pis[ray[1]] | ray <- rays]));
  my([orders, scalars, logs, extras] = residueLogs(nf, dec, [u[1] | u <- parts], gens, extra));
  [vals,
   [[k, packElement(nf, parts[k][1])] | k <- [1 .. #bases], parts[k][2]],
   vector(#rays, r,
     my(P = rays[r][1], v = targets[r][2], atP = concat([w[P] | w <- vals], v[P]));
     my(all = matconcat([logs, extras[, r]]) + extras[, #rays + r] * atP);
     v[P] = 0;
     [characters(orders, scalars, all, [i | i <- [1 .. #dec], i != P]), packElement(nf, pis[P]),
      packElement(nf, divideOut(nf, linearForm(nf, a0, theta, rays[r][2]), pis, v)),
      packElement(nf, divideOut(nf, linearForm(nf, a0, theta, rays[r][3]), pis, v))])];
}

\\ A multiple of every prime at which e is not a unit.
supportOf(nf, e) = my(c = packElement(nf, e)); c[1] * nfeltnorm(nf, c[2]);

\\ The T-units. A query is [p, indices of the primes of T above p, rays]. Where T
\\ has all d primes above p, p itself stands in for the generator at the last one.
computeGroup(K, a0, root, queries) =
{
  my(bnf = K[1], nf = bnf.nf, d = poldegree(nf.pol), theta = thetaOf(nf, root));
  my(decs = [idealprimedec(nf, q[1]) | q <- queries], S = [], gens = K[2]);
  for (i = 1, #queries, my(T = queries[i][2]); S = concat(S, [decs[i][j] | j <- T[1 .. min(#T, d - 1)]]));
  if (#S, gens = concat(gens, [compact(nf, g, 200) | g <- bnfunits(bnf, S)[1][1 .. #S]]));
  gens = concat(gens, [Mat([q[1], 1]) | q <- queries, #q[2] == d]);
  if (bnf.tu[1] > 2, gens = concat(gens, [K[3]]));
  gens = [vector(#g~, k, [nfalgtobasis(nf, g[k, 1]), g[k, 2]]) | g <- gens];
  my(bases = Set(concat([[power[1] | power <- g] | g <- gens])), norms = [supportOf(nf, e) | e <- bases]);
  gens = [[[setsearch(bases, power[1]), power[2]] | power <- g] | g <- gens];
  my(locals = vector(#queries, i, localData(nf, a0, theta, decs[i], bases, norms, gens, queries[i][3])));
  my(V = Mat([Col(concat(concat([[]], [[locals[i][1][j][k] | k <- queries[i][2]] | i <- [1 .. #queries]])))
    | j <- [#K[2] + 1 .. #gens - (bnf.tu[1] > 2)]]));
  [[[packElement(nf, e) | e <- bases], gens, abs(matdet(V)), locals], 0];
}

\\ The characters modulo q on the generators, then on the linear form at each
\\ point of the projective line over F_q where it is a unit.
auxiliaryPrime(K, a0, root, q, bases, gens) =
{
  my(nf = K[1].nf, theta = thetaOf(nf, root), dec = idealprimedec(nf, q));
  my(pis = vector(#dec, i, uniformizer(nf, dec, i)));
  my(units = [unitPart(nf, dec, pis, unpackElement(e))[1] | e <- bases]);
  my(points = concat(vector(q, u, [u - 1, 1]), [[1, 0]]));
  my(values = [mu | mu <- [linearForm(nf, a0, theta, point) | point <- points], nfeltnorm(nf, mu) % q]);
  my([orders, scalars, logs, extras] = residueLogs(nf, dec, units, gens, values));
  [[#values, characters(orders, scalars, if (#values, matconcat([logs, extras]), logs), [1 .. #dec])], 0];
}
