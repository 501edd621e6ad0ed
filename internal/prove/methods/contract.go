// Package methods proves Go functions, from the exported methods down. A call of a
// product, of a loop of squarings or of an inversion is not run. It is replaced by its
// contract, which has a proof of its own.
package methods

import (
	"context"
	"errors"
	"go/types"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/routines"
	"github.com/invgen/invgen/internal/prove/words"
	"github.com/invgen/invgen/spec"
)

// A Kind is a sort of contract.
type Kind string

// In each of these, z may be the same element as an input, and nothing but z is written.
const (
	None Kind = ""

	Product     Kind = "product"      // z = x·y/Scale, below m, for x < Limit and y < m
	WordProduct Kind = "word product" // the same on words, by value; signed words are in (−m, m)
	Squarings   Kind = "squarings"    // z is x < m after n ≥ 1 products with itself
	Inversion   Kind = "inversion"    // z is the inverse of x < m, or 0
)

// A Contract is what was proved of a function.
type Contract struct {
	Kind  Kind
	Limit *big.Int // from m to R
	Scale *big.Int
	Prime bool  // whether the proof takes m to be a prime
	Lanes Lanes // of a routine on vectors

	Tower *claims.Extension // that it is about, if any

	OddPart bool // whether m stands for the odd part of an even modulus

	Switches []string // the variables that must be on for the CPU to run it
}

// A rule says how a kind of contract is proved, and how it is used.
type rule struct {
	Kind
	id, signature string // patterns for the functions that have it

	// These prove a contract and return its scale, if it has one. Either may be nil.
	inGo       func(p *Prover, ctx context.Context, c Contract) (*big.Int, error)
	inAssembly func(r routines.Routine, ctx context.Context, c Contract) (*big.Int, error)

	// apply stands in for a call.
	apply func(r *run, fn *types.Func, c Contract, args []*golang.Value) []*golang.Value
}

// rules is set by init, since the proofs in it look up rules themselves.
var rules []rule

func init() {
	rules = append(rules,
		rule{Product, `(Element\.)?(mul|foldMul)(Generic|ADX|Assembly)?`, `(\*Element ){3}→`, (*Prover).proveProduct, productInAssembly, (*run).product},
		rule{WordProduct, `mul(Word|HalfWord|Signed)`, `(uint64 ){2}→ uint64|(uint32 ){2}→ uint32|(int32 ){2}→ int32`, (*Prover).proveWordProduct, nil, (*run).wordProduct},
		rule{Squarings, `(Element\.)?(squareN|foldSquareN)(Generic|ADX|Assembly)?`, `(\*Element ){2}int →`, (*Prover).proveSquarings, squaringsInAssembly, (*run).squarings},
		rule{Inversion, `(Element\.)?safegcd(Generic|Assembly|AVX512)?`, `(\*Element ){2}→ int(32|64)`, (*Prover).proveInversion, inversionInAssembly, (*run).inversion},
		rule{Inversion, `Element\.(inner)?Inverse`, `(\*Element ){2}→ \*Element`, (*Prover).proveInversion, nil, (*run).inversion},
		rule{Sum, `Element\.addMod`, `(\*Element ){3}→`, (*Prover).proveSum, nil, (*run).sum},
		rule{Chunk, `Element\.reduceChunk`, `\*Element →`, (*Prover).proveChunk, nil, (*run).chunk},
		rule{Above, `Element\.reduceAbove`, `\*Element uint(32|64) →`, (*Prover).proveAbove, nil, (*run).above},
		rule{Lifting, `Element\.liftInverse`, `(\*Element ){2}→`, (*Prover).proveLifting, nil, (*run).lifting},
		rule{Products, `mulEach(Generic)?`, `(\[\]Element ){3}→`, (*Prover).proveProducts, nil, (*run).products},
		rule{Products, `mulEach(ADX|Assembly)`, `(\*Element ){3}int →`, nil, productsInAssembly, (*run).products},
		rule{Units, `invertUnits`, `(\[\]Element ){2}→`, (*Prover).proveUnits, nil, (*run).units},
		rule{Block, `invertBlock`, `(\[\]Element ){3}\[\]int8 →`, (*Prover).proveBlock, nil, (*run).block},
		rule{Batch, `invert(Batch|Long|VectorBlocks|Parallel)`, `(\[\]Element ){2}(int )?→`, (*Prover).proveBatch, nil, (*run).batch},
		rule{Shares, `invertShares`, `(\[\]Element ){2}(int ){2}→`, (*Prover).proveShares, nil, (*run).shares},
		rule{Forward, `forward(IFMA|AVX512|AVX2)`, `\*vectorScratch (\*Element ){2}int →`, nil, passesInAssembly, (*run).forward},
		rule{Backward, `backward(IFMA|AVX512|AVX2)`, `\*vectorScratch (\*Element ){2}int \*Element →`, nil, nil, (*run).backward},
		rule{TrackedSteps, `(legendreState\.)?trackedSteps(Generic|Assembly)?`, `\*legendreState →`, (*Prover).proveTracked, trackedInAssembly, (*run).anySteps},
		rule{CountedSteps, `legendreState\.(run|round)`, `\*legendreState (int64 ){2}→ divstepMatrix int64|\*legendreState (int32 ){2}→ divstepMatrix int32`, (*Prover).proveCounted, nil, (*run).anySteps},
		rule{Application, `divstepMatrix\.apply`, `divstepMatrix ((\[\]uint64 ){2}|(\[\]uint32 ){2})→`, (*Prover).proveApplication, nil, (*run).anyApplication},
		rule{Recount, `signChanges`, `(int64 ){3}→ int64|(int32 ){3}→ int32`, (*Prover).proveRecount, nil, (*run).recount},

		rule{Difference, `Element\.subMod`, `(\*Element ){3}→`, (*Prover).proveDifference, nil, (*run).onlyInFormulas},
		rule{WordSum, `addReduced`, `(uint64 ){2}→ uint64`, (*Prover).proveWordSum, nil, (*run).onlyInFormulas},
		rule{WordDifference, `subReduced`, `(uint64 ){2}→ uint64`, (*Prover).proveWordSum, nil, (*run).onlyInFormulas},
		rule{WordReduction, `reduceSum`, `uint64 → uint64`, (*Prover).proveWordReduction, nil, (*run).onlyInFormulas},
		rule{Sameness, `Element\.equalMask`, `(\*Element ){2}→ uint(32|64)`, (*Prover).proveSameness, nil, (*run).sameness},
		rule{Adjugate, `\w+\.adjugate`, `\*# \*Element \*# →`, (*Prover).proveFormula, nil, (*run).adjugate},
		rule{Multiple, `\w+\.scale`, `(\*# ){2}\*Element →`, (*Prover).proveFormula, nil, (*run).multiple},
		rule{Adjugates, `adjugatesOf\w+AVX(2|512)`, `(\*# ){2}\*Element int →`, nil, formulaInAssembly, (*run).inLanes},
		rule{Multiples, `scalesOf\w+AVX(2|512)`, `(\*# ){2}\*Element int →`, nil, formulaInAssembly, (*run).inLanes},
		rule{NormBlock, `invertBlockOf\w+`, `(\[\]# ){2}\[\]Element →`, (*Prover).proveNormBlocks, nil, (*run).normBlocks},
		rule{NormBlocks, `invertBlocksOf\w+`, `(\[\]# ){2}\[\]Element →`, (*Prover).proveNormBlocks, nil, (*run).normBlocks},
	)
}

// ruleOf returns the rule that a function's name and signature suggest, or the zero rule.
var ruleOf = func() func(*types.Func) rule {
	patterns := sync.OnceValue(func() (list []*regexp.Regexp) {
		for _, r := range rules {
			list = append(list, regexp.MustCompile(`^(?:`+r.id+`): (?:`+r.signature+`)$`))
		}
		return list
	})
	return func(fn *types.Func) rule {
		text := golang.ID(fn) + ": " + signature(fn)
		if i := slices.IndexFunc(patterns(), func(p *regexp.Regexp) bool { return p.MatchString(text) }); i >= 0 {
			return rules[i]
		}
		return rule{}
	}
}()

// KindOf returns the contract that a function's name and signature suggest.
func KindOf(fn *types.Func) Kind { return ruleOf(fn).Kind }

// HasContract reports whether a function is of some kind that a proof may use. Some kinds are
// only for the proofs about extensions.
func HasContract(fn *types.Func, inExtension bool) bool {
	return KindOf(fn) != None && (inExtension || !servesExtensions(fn))
}

// NeedsPrime reports whether a function's contract is only for a prime m.
func NeedsPrime(fn *types.Func) bool {
	return slices.Contains([]Kind{Units, Block, Batch, Shares, Forward, Backward}, KindOf(fn)) || API[golang.ID(fn)].needsPrime
}

// WritesOnlyZ reports whether a function's contract says that it writes through its first
// parameter alone.
func WritesOnlyZ(fn *types.Func) bool {
	return slices.Contains([]Kind{Product, Squarings, Inversion}, KindOf(fn))
}

// signature spells a function's types, with its receiver first. # stands for its extension.
func signature(fn *types.Func) (text string) {
	spell := func(v *types.Var) string {
		name := v.Type().String()
		if base := strings.TrimLeft(name, "*[]"); base == ExtensionOf(fn) {
			return strings.TrimSuffix(name, base) + "#"
		}
		return name
	}
	for _, param := range golang.Parameters(fn) {
		text += spell(param) + " "
	}
	text += "→"
	for result := range fn.Signature().Results().Variables() {
		text += " " + spell(result)
	}
	return text
}

// A Prover proves one function of a package.
type Prover struct {
	claims.Field
	Program  *golang.Program
	Function *types.Func

	// Contracts has those of the program's opaque functions.
	Contracts map[*types.Func]Contract

	// Tower is the extension that the function is about, if any.
	Tower *claims.Extension

	// Primes has the factors of m, if Inverse is by Euler's theorem.
	Primes []spec.Factor

	// Prime is set once a proof has taken m, or factors of it, to be prime, itself or through a contract.
	Prime bool

	switches []string // those that the proof has needed
}

// explore runs a proof in each of its cases.
//
// It works out the computed constants first, as Go does. So their code meets nothing that the
// proof has assumed or noted, and leaves no notes for it.
func (p *Prover) explore(ctx context.Context, proof func(*run)) error {
	scope := p.Program.Types.Scope()
	computed := slices.DeleteFunc(scope.Names(), func(name string) bool {
		_, isPointer := scope.Lookup(name).Type().(*types.Pointer)
		return !isPointer
	})
	return claims.Explore(ctx, func(u words.Unit) {
		r := &run{Machine: golang.New(u, p.Program), Prover: p}
		u.Reach, r.Intercept, r.Calling = claims.ProductReach, r.byContract, r.calling
		for _, name := range computed {
			r.Global(name)
		}
		u.At, r.powers = p.Program.Place(p.Function.Pos()), powers{}
		proof(r)
	})
}

// Prove proves a contract, and finds its scale. routine is the function's assembly, or nil.
func (p *Prover) Prove(ctx context.Context, c Contract, routine *assembly.Function) (_ Contract, err error) {
	c.Tower = p.Tower
	switch rule := ruleOf(p.Function); {
	case p.Tower == nil && ExtensionOf(p.Function) != "":
		err = errors.New("the spec has no such extension")
	case routine == nil && rule.inGo != nil:
		c.Scale, err = rule.inGo(p, ctx, c)
	case routine != nil && rule.inAssembly != nil:
		var r routines.Routine
		if r, err = routines.New(p.Field, routine); err == nil {
			c.Scale, err = rule.inAssembly(r, ctx, c)
			p.switches = r.Switches
		}
	default:
		err = errors.New("it is in Go where the prover expects assembly, or the other way round")
	}
	c.Prime, c.OddPart, c.Switches = c.Prime || p.Prime || p.Tower != nil, p.IsOddPart(), p.switches
	return c, err
}

// byContract stands in for a call of a function that has a contract.
func (r *run) byContract(fn *types.Func, args []*golang.Value) (results []*golang.Value, done bool) {
	c, ok := r.Contracts[fn]
	if !ok {
		r.splitMasks(fn, args)
		return nil, false
	}
	r.Require(c.OddPart == r.IsOddPart(), "%s works with another modulus", fn.Name())
	r.Require(c.Tower == nil || c.Tower == r.Tower, "%s works in another field", fn.Name())
	r.Prime = r.Prime || c.Prime
	return ruleOf(fn).apply(r, fn, c, args), true
}

// splitMasks takes a case for each value of a parameter named mask. An AND would do that too,
// but where m has limbs of all ones the code adds the mask itself.
func (r *run) splitMasks(fn *types.Func, args []*golang.Value) {
	for i, param := range golang.Parameters(fn) {
		if param.Name() == "mask" && args[i].Word != nil {
			r.Decided(args[i].Word)
		}
	}
}
