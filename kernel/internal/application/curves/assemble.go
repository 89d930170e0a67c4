package curves

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/binding/pari"
)

// ErrNotClosed is wrapped by the error of a list that lacks a curve which its other curves show to exist.
var ErrNotClosed = errors.New("the list of curves is not complete")

// Assemble returns the table of the plan's curves, given all the answers of each task, in any order and up to sign.
// It fails with ErrNotClosed unless the list is closed under isogeny, and under the twists that the plan asks for.
func (p *Plan) Assemble(ctx context.Context, pool *pari.Pool, jobs int, answers [][]form.Point) (*Table, error) {
	classes, err := p.twistClasses(ctx, answers)
	if err != nil {
		return nil, err
	}
	err = forEach(ctx, pool, jobs, "twistsAtTwoAndThree", classes, func(class *twistClass, v pari.Value) error {
		class.setChoices(v)
		class.targets = p.targetsOf(class)
		return p.checkTwists(class)
	})
	if err != nil {
		return nil, err
	}
	classes = slices.DeleteFunc(classes, func(class *twistClass) bool { return len(class.targets) == 0 })
	numbers := make(map[string]int, len(classes))
	for i, class := range classes {
		numbers[class.key()] = i
	}
	err = forEach(ctx, pool, jobs, "twistsIsogenous", classes, func(class *twistClass, v pari.Value) error {
		return class.setIsogenous(v, numbers)
	})
	if err != nil {
		return nil, err
	}
	return &Table{targets: p.targets, classes: classes}, nil
}

// twistClasses returns those of the answers, once each and sorted by their equations.
func (p *Plan) twistClasses(ctx context.Context, answers [][]form.Point) ([]*twistClass, error) {
	if len(answers) != len(p.Tasks) {
		return nil, fmt.Errorf("there are answers for %d of the %d equations", len(answers), len(p.Tasks))
	}
	classes := map[string]*twistClass{}
	for i, task := range p.Tasks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		primes := []int64{3}
		for _, demand := range task.Demands {
			primes = append(primes, demand.P.Int64())
		}
		primes = sortedSet(primes)
		for _, point := range answers[i] {
			if !task.IsAnswer(point) {
				return nil, fmt.Errorf("%v is no solution for the form %v", point, task.Form)
			}
			for _, e := range task.equationsAt(point) {
				reduced, t := e.reduced(primes)
				key := reduced.key()
				if classes[key] == nil {
					classes[key] = newTwistClass(reduced, primes)
					classes[key].origin = Origin{point, t}
				}
				classes[key].foundFor = append(classes[key].foundFor, task.serves...)
			}
		}
	}
	return slices.SortedFunc(maps.Values(classes), func(a, b *twistClass) int {
		return cmp.Or(a.a4.Cmp(b.a4), a.a6.Cmp(b.a6))
	}), nil
}

// targetsOf returns all the targets with a curve in the class.
func (p *Plan) targetsOf(class *twistClass) []int {
	candidates := []int{0}
	if len(p.conductors) > 0 {
		candidates = multiples(class.leastConductor(), p.conductors)
	}
	return slices.DeleteFunc(candidates, func(i int) bool { return class.count(p.targets[i]) == 0 })
}

// multiples returns the places of the multiples of a divisor in an increasing list of conductors.
func multiples(divisor *big.Int, conductors []int64) (places []int) {
	if divisor.Cmp(big.NewInt(MaxConductor)) > 0 {
		return nil
	}
	d := divisor.Int64()
	for i := 0; i < len(conductors); {
		n := conductors[i]
		if n%d == 0 {
			places = append(places, i)
		}
		i, _ = slices.BinarySearch(conductors, n-n%d+d)
	}
	return places
}

// checkTwists fails if the class has a curve of some conductor whose own tasks did not give it (Lemma E12).
func (p *Plan) checkTwists(class *twistClass) error {
	for _, i := range class.targets {
		if !slices.Contains(class.foundFor, i) {
			return fmt.Errorf("%w: the equations of conductor %d gave no twist of the curve [%v, %v]",
				ErrNotClosed, p.conductors[i], class.a4, class.a6)
		}
	}
	return nil
}

// setIsogenous takes the isogenous curves from PARI, and fails if one's class has no number (Lemma E12).
func (c *twistClass) setIsogenous(v pari.Value, numbers map[string]int) error {
	for _, item := range v.Items {
		reduced, t := equation{item.At(0).Big, item.At(1).Big}.reduced(c.primes())
		number, found := numbers[reduced.key()]
		if !found {
			return fmt.Errorf("%w: it has a twist of the curve [%v, %v] but none of the isogenous [%v, %v]",
				ErrNotClosed, c.a4, c.a6, reduced.a4, reduced.a6)
		}
		c.isogenous = append(c.isogenous, twistOf{number, t})
	}
	return nil
}
