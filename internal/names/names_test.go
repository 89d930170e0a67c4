package names

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// describe writes "part=name+name" for each source and "name?" for each doubt.
func describe(header string, choices Choices) string {
	texts := strings.Split(header, ",")
	layout := Resolve(texts, choices)
	var items []string
	for _, source := range layout.Sources {
		var read []string
		for _, i := range source.Positions {
			read = append(read, texts[i])
		}
		sign := "="
		if source.Negated {
			sign = "≠"
		}
		items = append(items, string(source.Part)+sign+strings.Join(read, "+"))
	}
	for _, doubt := range layout.Doubts {
		items = append(items, doubt.Name+"?")
	}
	return strings.Join(items, " ")
}

func TestNamesThatAreRead(t *testing.T) {
	for header, want := range map[string]string{
		"Label,Coeffs,R.H.S.,prime.list":  "id=Label form=Coeffs rhs=R.H.S. primes=prime.list",
		"name,id,F,S":                     "id=id form=F primes=S",
		"clist,a,primelist":               "form=clist rhs=a primes=primelist",
		"form,p2,p₁,P_3":                  "form=form primes=p₁+p2+P_3",
		"a,b,c,d,D,prime 1":               "form=a+b+c+d primes=prime 1",
		"e,d,c,b,a,primelist":             "form=a+b+c+d+e primes=primelist",
		"a,b,c,d,F":                       "form=a+b+c+d form=F",
		"form,f,primes,S":                 "form=form primes=primes primes=S",
		"equation,a,b,c,d,polynomial":     "equation=equation",
		"form,primitive,options.signed":   "form=form signed=options.signed non_primitive≠primitive",
		"case.form,case.params.prime,grh": "form=case.form primes=case.params.prime assume_grh=grh",
		"form,id.a,meta.id,meta.name":     "form=form",

		"proof,method,equation.form,field.polynomial,solutions[].sign,final_bounds.valuations[].p": "form=equation.form",
	} {
		if got := describe(header, Choices{}); got != want {
			t.Errorf("%s: got %s, want %s", header, got, want)
		}
	}
}

func TestNamesThatAreDoubted(t *testing.T) {
	for name := range strings.SplitSeq("m,M,a,p,p_i,T,q,s,h,k,c,n,p2,q1,S_1,alist,constant,primse,pirmes,prmes,Primzahlen,"+
		"bad primes,badPirmes,primes2,primes.1,рrimes,rsh,rhs_value,rhs.value,RHS2,rigth side,singed,sign,is_signed,±,"+
		"coprime,gcd,nonprimitve,asume_grh,options,S.list,meta.m,x.y.z.primse", ",") {
		if got, want := describe("form,"+name, Choices{}), "form=form "+name+"?"; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for header, doubted := range map[string]string{
		"form,rhs,m":               "m",
		"form,primes,extra_primes": "extra_primes",
		"form,p1,p3":               "p3",
		"form,discriminant.primes": "discriminant.primes",
		"form,factors[].prime":     "factors[].prime",
		"cases[].form":             "cases[].form",
		"first.form,second.form":   "second.form",
	} {
		if got := describe(header, Choices{}); !strings.HasSuffix(got, " "+doubted+"?") {
			t.Errorf("%s: got %s", header, got)
		}
	}
}

func TestOtherNamesAreIgnored(t *testing.T) {
	const others = "N,D,d,x,y,t,note,comment,source,from,conductor,disc,degree,signature,time (s),times,price,rho," +
		"solved,complete,magma_seconds,solutions,primary key,c0,a4,size,rank,rows,pages,line,key"
	for _, header := range []string{"n,form," + others, "form,rhs,primes,h,k,n,num_primes," + others} {
		if got := describe(header, Choices{}); strings.Contains(got, "?") || strings.Count(got, "=") > 3 {
			t.Errorf("got %s", got)
		}
	}
}

func TestEverySlipInANameIsReadOrDoubted(t *testing.T) {
	for _, part := range []Part{RHS, Primes, Signed, CoprimeLeading, NonPrimitive, AssumeGRH} {
		word := string(part)
		for i := range word {
			slips := []string{word[:i] + word[i+1:], word[:i] + "x" + word[i:], word[:i] + "x" + word[i+1:]}
			if i > 0 {
				slips = append(slips, word[:i-1]+word[i:i+1]+word[i-1:i]+word[i+1:])
			}
			for _, slip := range slips {
				if layout := Resolve([]string{"form", slip}, Choices{}); len(layout.Unknown) > 0 {
					t.Errorf("%s is ignored", slip)
				}
			}
		}
	}
}

func TestSlipsAreCountedAsByTheTable(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	word := func() []rune {
		letters := make([]rune, rng.IntN(7))
		for i := range letters {
			letters[i] = rune('a' + rng.IntN(3))
		}
		return letters
	}
	for range 5000 {
		a, b := word(), word()
		var table [7][7]int
		for i := range len(a) + 1 {
			for j := range len(b) + 1 {
				table[i][j] = i + j
				if i > 0 && j > 0 {
					table[i][j] = 1 + min(table[i-1][j], table[i][j-1], table[i-1][j-1])
				}
				if i > 0 && j > 0 && a[i-1] == b[j-1] {
					table[i][j] = min(table[i][j], table[i-1][j-1])
				}
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					table[i][j] = min(table[i][j], table[i-2][j-2]+1)
				}
			}
		}
		for slips := range 3 {
			if distance := table[len(a)][len(b)]; withinSlips(a, b, slips) != (distance <= slips) {
				t.Fatalf("%c and %c are %d slips apart", a, b, distance)
			}
		}
	}
}

func TestChoicesComeFirst(t *testing.T) {
	choices := Choices{
		Parts:   map[Part][]string{Form: {"a3", "a2", "a1", "a0"}, RHS: {"m"}, Primes: {"Bad Primes"}},
		Ignored: []string{"M", "meta", "signed"},
	}
	const read = "form=a3+a2+a1+a0 rhs=m primes=bad_primes"
	for header, want := range map[string]string{
		"a0,a1,a2,a3,m,M,bad_primes,rhs,signed,meta.p,meta[].q": read,
		"a0,a1,a2,a3,m,bad_primes,primse":                       read + " primse?",
		"a0,a1,a2,a3,M,bad_primes":                              "form=a3+a2+a1+a0 primes=bad_primes m?",
	} {
		if got := describe(header, choices); got != want || choices.Validate() != nil {
			t.Errorf("%s: got %s, want %s", header, got, want)
		}
	}
	for want, bad := range map[string]Choices{
		"no part":      {Parts: map[Part][]string{"m": {"rhs"}}},
		"only one":     {Parts: map[Part][]string{RHS: {"a", "m"}}},
		"empty":        {Parts: map[Part][]string{RHS: {""}}},
		"two meanings": {Parts: map[Part][]string{RHS: {"a"}}, Ignored: []string{"a"}},
	} {
		if err := bad.Validate(); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
