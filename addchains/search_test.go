package addchains

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/invgen/invgen/addchains/internal/program"
	"github.com/invgen/invgen/addchains/internal/script"
	"github.com/invgen/invgen/internal/testlevel"
)

// reachable reports whether that many more steps, each adding to the last
// value, can extend chain to n. Such chains are optimal below 12509.
func reachable(chain []int64, steps int, n int64) bool {
	last := chain[len(chain)-1]
	if last >= n || last<<steps < n {
		return last == n
	}
	for _, v := range chain {
		if reachable(append(chain, last+v), steps-1, n) {
			return true
		}
	}
	return false
}

func TestSmallExponentsAreOptimal(t *testing.T) {
	for n := int64(1); n <= 300; n++ {
		steps := length(search(t, big.NewInt(n)))
		if steps > 0 && reachable([]int64{1}, steps-1, n) {
			t.Errorf("%d: %d steps, but fewer suffice", n, steps)
		}
	}
}

func TestNeverLongerThanEnsemble(t *testing.T) {
	testlevel.Once(t)
	r := rand.New(rand.NewPCG(1, 2))
	for _, bits := range []int{12, 16, 17, 31, 33, 48, 63, 64, 65, 66, 100} {
		for _, exponent := range []*big.Int{
			randomBits(r, bits, 2),
			randomBits(r, bits, 12),
			minus(pow2(bits), 1),
			pow2(bits),
			minus(pow2(bits), -1),
		} {
			if found, baseline := length(search(t, exponent)), ensembleLength(t, exponent); found > baseline {
				t.Errorf("%#x: %d steps, the ensemble %d", exponent, found, baseline)
			}
		}
	}
}

func TestLargestModulus(t *testing.T) {
	needFull(t)
	const bits = 16384
	if n := length(search(t, randomBits(rand.New(rand.NewPCG(1, 3)), bits, 2))); n > bits+bits/8 {
		t.Errorf("%d steps, more than windows of 8 bits take", n)
	}
}

func TestSameChainOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	exponent := randomBits(rand.New(rand.NewPCG(1, 4)), 110, 3)
	runtime.GOMAXPROCS(1)
	want := search(t, exponent).Script()
	for _, cores := range []int{2, 7} {
		runtime.GOMAXPROCS(cores)
		if got := search(t, exponent).Script(); got != want {
			t.Errorf("on %d cores:\n%son one:\n%s", cores, got, want)
		}
	}
}

func TestChooseBreaksTies(t *testing.T) {
	// Chains for 15.
	var candidates []program.Program
	for _, text := range []string{
		"2*(2*(2*1 + 1) + 1) + 1",                // six steps
		"a = 2*1 + 1\nb = 2*a\nb + a + b",        // five, with two squarings
		"a = 2*1 + 1\nb = a << 2\nb + a",         // five, with three
		"a = 2*1\nb = a + 1\nc = a + b\n2*c + c", // five, with two
	} {
		candidates = append(candidates, mustParse(t, text))
	}
	if got := choose(candidates); len(got) != 5 || got.Doublings() != 3 {
		t.Errorf("chose %v, want five steps with three squarings", got)
	}

	// Chains for 7 with two squarings and two multiplications.
	two, one := mustParse(t, "a = 2*1\n2*a + a + 1"), mustParse(t, "2*(2*1 + 1) + 1")
	for _, order := range [][]program.Program{{two, one}, {one, two}} {
		if _, cost := allocate(choose(order)); cost.Temporaries != 1 {
			t.Errorf("chose %d temporaries, want 1", cost.Temporaries)
		}
	}
}

func mustParse(t *testing.T, text string) program.Program {
	t.Helper()
	s, err := script.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return s.Program
}

func TestBadExponents(t *testing.T) {
	for _, c := range []struct {
		exponent *big.Int
		want     string
	}{
		{nil, "at least 1"},
		{big.NewInt(0), "at least 1"},
		{big.NewInt(-5), "at least 1"},
		{pow2(maxExponentBits), "32769 bits, over the limit"},
	} {
		_, searchErr := Search(t.Context(), c.exponent)
		_, parseErr := Parse("1", c.exponent)
		for _, err := range []error{searchErr, parseErr} {
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		}
	}
}

func TestSearchCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Search(ctx, minus(pow2(16384), 3)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

func TestChainIsImmutable(t *testing.T) {
	exponent := big.NewInt(1000)
	c := search(t, exponent)
	exponent.SetInt64(7)
	c.Exponent().SetInt64(7)
	c.Steps()[0].Squarings = 7
	checkSteps(t, c, big.NewInt(1000))
}

// BenchmarkSearch measures the times in docs/chains.md.
func BenchmarkSearch(b *testing.B) {
	for _, bits := range []int{64, 256, 512, 2048, 16384} {
		exponent := randomBits(rand.New(rand.NewPCG(1, 6)), bits, 2)
		b.Run(strconv.Itoa(bits), func(b *testing.B) {
			for b.Loop() {
				if _, err := Search(b.Context(), exponent); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
