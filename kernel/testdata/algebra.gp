\\ What the oracles need of A = Q[x]/(f), for a monic f without repeated factors. The first argument of a function that Go calls is unused.

\\ The components of A.
algFields(f) = [nfinit(g) | g <- factor(Pol(f))[, 1]~];

\\ An element comes as a list of [numerator's coefficients, denominator, exponent].
algElement(f, powers) = prod(i = 1, #powers, Mod(Pol(powers[i][1]) / powers[i][2], Pol(f))^powers[i][3], Mod(1, Pol(f)));

\\ The image of an element in a component.
algIn(nf, alpha) = Mod(lift(alpha), nf.pol);

\\ A prime ideal comes as [p, an element that generates it with p], and becomes [its component, the prime there].
algPrime(f, fields, given) =
{
  my(alpha = algElement(f, given[2]), found = List());
  foreach(fields, nf,
    my(ideal = idealadd(nf, given[1], algIn(nf, alpha)), primes = [P | P <- idealprimedec(nf, given[1]), idealhnf(nf, P) == ideal]);
    if (#primes, listput(found, [nf, primes[1]]), idealnorm(nf, ideal) != 1, error("an ideal is not prime")));
  if (#found != 1, error("a prime ideal is not in exactly one component"));
  found[1];
}

algValuation(alpha, prime) = nfeltval(prime[1], algIn(prime[1], alpha), prime[2]);

\\ The valuations at some primes, and then log |α_j / α_k| in each component, where k is its first infinite place.
\\ The real places come first, in increasing order.
algCoordinates(fields, primes, alpha) =
{
  my(coordinates = [algValuation(alpha, prime) | prime <- primes]);
  foreach(fields, nf,
    my(logs = [log(abs(subst(lift(algIn(nf, alpha)), 'x, z))) | z <- nf.roots]);
    coordinates = concat(coordinates, vector(#logs - 1, j, logs[j + 1] - logs[1])));
  coordinates~;
}

algMatrix(fields, primes, elements) = if (#elements, matconcat([algCoordinates(fields, primes, e) | e <- elements]), [;]);
