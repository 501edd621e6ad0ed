package methods

import (
	"fmt"
	"go/types"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
)

// The comment of a function with a contract gives its ranges, in one of these sentences.
// The prover proves the ranges that a reader sees there.
var (
	anyRanges     = regexp.MustCompile(`It takes [^.]*, and gives [^.]*\.`)
	productRanges = regexp.MustCompile(`^It takes x (< m|≤ m|< R|< 2\^(\d{1,4})) and y < m, and gives z < m\.$`)
)

const (
	signedRanges    = "It takes |x| < m and |y| < m, and gives |z| < m."
	squaringsRanges = "It takes x < m and n ≥ 1, and gives z < m."
	inversionRanges = "It takes x < m, and gives z < m."
)

// backEnd matches what the names in one family differ by, as mul, mulGeneric and mulADX do.
var backEnd = regexp.MustCompile(`(Generic|ADX|Assembly|AVX512)$`)

// Stated returns the contract that a function's comment gives, without its scale. If that
// comment has no ranges, they are those of another function in its family. A package from
// before comments had them is held to x ≤ m.
func Stated(f claims.Field, code *golang.Package, fn *types.Func) (Contract, error) {
	c := Contract{Kind: KindOf(fn), Limit: new(big.Int).Add(f.M, one)}
	if c.Kind == Forward || c.Kind == Backward {
		return Contract{Kind: c.Kind, Lanes: lanesOf(code, fn)}, nil
	}
	if c.Kind == Adjugates || c.Kind == Multiples { // a turn takes as many as a vector has lanes
		vectorBits := map[bool]int{false: 256, true: 512}[strings.HasSuffix(fn.Name(), "512")]
		return Contract{Kind: c.Kind, Lanes: Lanes{Step: vectorBits / f.W}}, nil
	}
	if c.Kind != WordProduct && !WritesOnlyZ(fn) {
		return Contract{Kind: c.Kind}, nil
	}
	sentence := anyRanges.FindString(code.Comment(fn))
	for _, other := range code.Functions() {
		if sentence == "" && backEnd.ReplaceAllString(other.Name(), "") == backEnd.ReplaceAllString(fn.Name(), "") && KindOf(other) == c.Kind {
			sentence = anyRanges.FindString(code.Comment(other))
		}
	}
	known := sentence == ""
	switch {
	case known:
	case c.Kind == Squarings:
		known = sentence == squaringsRanges
	case c.Kind == Inversion:
		known = sentence == inversionRanges
	case strings.HasSuffix(signature(fn), " int32"):
		known = sentence == signedRanges
	default:
		c.Limit = statedLimit(f, sentence)
		known = c.Limit != nil && c.Limit.Cmp(f.M) >= 0 && c.Limit.Cmp(f.R()) <= 0
	}
	if !known {
		return c, &kernel.Failure{Place: code.Place(fn.Pos()), Claim: fmt.Sprintf("the prover has no contract for %s that says %q", fn.Name(), sentence)}
	}
	return c, nil
}

// statedLimit returns what a product's x is said to be below, or nil.
func statedLimit(f claims.Field, sentence string) *big.Int {
	match := productRanges.FindStringSubmatch(sentence)
	if match == nil {
		return nil
	}
	if bits, err := strconv.Atoi(match[2]); err == nil {
		return kernel.Pow2(bits)
	}
	return map[string]*big.Int{"< m": f.M, "≤ m": new(big.Int).Add(f.M, one), "< R": f.R()}[match[1]]
}
