// Package prove proves an emitted package against its spec, from the package's text. It
// imports nothing that writes that text. docs/proof.md explains the method.
package prove

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"go/types"
	"runtime"
	"slices"
	"sync"

	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/methods"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

// Options narrow a proof, or watch it.
type Options struct {
	// Only says which functions to report on, under which build. Nil means all.
	Only func(function string, b folder.Build) bool

	// Build names the one build to read. Empty means all.
	Build string

	// Progress is told the name of each function whose proof starts, by any goroutine.
	Progress func(function string)
}

// Package proves the files in a folder against the package that they should be. Its error
// is only ever the context's: the report has the rest.
func Package(ctx context.Context, subject surface.Package, files folder.Files, o Options) (*Report, error) {
	s, api := subject.Spec, surface.Of(subject)
	p := &prover{
		ctx: ctx, spec: s, api: api, prime: subject.Prime && s.Modulus.Bit(0) == 1, options: o, proofs: map[meaning]func() outcome{},
		Field: claims.Field{M: s.Modulus, W: s.WordSize, Montgomery: s.Representation == spec.Montgomery},
	}
	report := &Report{spec: s, api: api}
	if reason := subject.Unprovable(); reason != "" {
		for _, id := range slices.Concat(api.Functions()) {
			report.add(newLine(id, outcome{err: outOfScope(reason)}, folder.Builds...))
		}
		return report, nil
	}
	var jobs []func() Line
	report.Refusal = guard(func() (err error) { jobs, err = p.jobs(files); return err })
	if report.extensions = p.extensions; report.Refusal != nil {
		return report, ctx.Err()
	}
	lines, turns := make([]Line, len(jobs)), make(chan int, len(jobs))
	for i := range jobs {
		turns <- i
	}
	close(turns)
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), maxWorkers) {
		workers.Go(func() {
			for i := range turns {
				lines[i] = jobs[i]()
			}
		})
	}
	workers.Wait()
	report.add(lines...)
	return report, ctx.Err()
}

// maxWorkers bounds the memory.
const maxWorkers = 4

// ErrInternal marks a fault in the prover itself.
var ErrInternal = errors.New("the prover has a fault of its own")

// guard turns a panic into a failed proof.
func guard(f func() error) (err error) {
	defer func() {
		if end := recover(); end != nil {
			err = fmt.Errorf("%w: %v", ErrInternal, end)
		}
	}()
	return f()
}

type prover struct {
	claims.Field
	ctx     context.Context
	spec    *spec.Spec
	api     surface.Names
	prime   bool
	options Options

	extensions []*claims.Extension

	mu     sync.Mutex
	proofs map[meaning]func() outcome // builds share them
}

// A meaning is all that the proof of a function can see, apart from the spec.
type meaning struct {
	program, assembly [sha256.Size]byte
	contracts         string // the one to prove, and then those of the program's opaque functions
}

type outcome struct {
	methods.Contract
	assembly bool
	err      error
}

// jobs returns a job for each function of each build that the report has a line for.
func (p *prover) jobs(files folder.Files) (jobs []func() Line, err error) {
	if err := p.readExtensions(); err != nil {
		return nil, err
	}
	f, err := folder.Sort(files)
	if err != nil {
		return nil, err
	}
	for _, b := range folder.Builds {
		if p.options.Build != "" && p.options.Build != b.Name {
			continue
		}
		loaded, err := p.load(f, b)
		if err != nil {
			return nil, err
		}
		add := func(id string, proof func() outcome) {
			if p.options.Only == nil || p.options.Only(surface.Short(id), b) {
				jobs = append(jobs, func() Line { return newLine(id, proof(), b) })
			}
		}
		missing, older := slices.Concat(p.api.Functions()), isOlder(f.Generated[b]) && p.extensions == nil
		for _, fn := range loaded.code.Functions() {
			if loaded.reports(fn, p.extensions != nil) {
				missing = slices.DeleteFunc(missing, func(id string) bool { return id == golang.ID(fn) })
				add(golang.ID(fn), func() outcome {
					o := p.prove(loaded, fn, nil)
					if o.err != nil && !isOutOfScope(o.err) && older && !p.inCore(fn) {
						o.err = errOlder
					}
					return o
				})
			}
		}
		for _, id := range missing {
			add(id, func() outcome { return outcome{err: cmp.Or(p.scope(id, false), errors.New("the package lacks it"))} })
		}
	}
	return jobs, nil
}

// prove proves a function once in a build. callers lists those that are waiting for it.
func (p *prover) prove(b *build, fn *types.Func, callers []*types.Func) (o outcome) {
	if slices.Contains(callers, fn) {
		return outcome{err: errors.New("it calls itself")}
	}
	if known, ok := b.outcomes.Load(fn); ok {
		return known.(outcome)
	}
	o.assembly = b.routines[fn] != nil
	o.err = guard(func() (err error) {
		o.Contract, err = p.proveAfterCallees(b, fn, append(slices.Clip(callers), fn))
		return err
	})
	b.outcomes.Store(fn, o)
	return o
}

// proveAfterCallees proves the functions with contracts that fn calls, and then fn, unless
// another build has proved the same.
func (p *prover) proveAfterCallees(b *build, fn *types.Func, callers []*types.Func) (methods.Contract, error) {
	if err := p.scope(golang.ID(fn), methods.KindOf(fn) != methods.None); err != nil {
		return methods.Contract{}, err
	}
	if methods.NeedsPrime(fn) && !p.prime {
		return methods.Contract{}, outOfScope("it is proved only modulo an odd prime")
	}
	if partner := methods.ProvedWith(b.code, fn); partner != nil {
		o := p.prove(b, partner, callers)
		return o.Contract, o.err
	}
	extension := p.extensionOf(fn)
	program, err := b.code.Program(fn, func(callee *types.Func) bool { return methods.HasContract(callee, extension != nil) })
	if err != nil {
		return methods.Contract{}, err
	}
	stated, err := methods.Stated(p.Field, b.code, fn)
	if err != nil {
		return methods.Contract{}, err
	}
	key, contracts := meaning{program: program.Meaning, contracts: fmt.Sprintln(stated)}, map[*types.Func]methods.Contract{}
	for _, callee := range program.Opaque {
		o := p.prove(b, callee, callers)
		if isOutOfScope(o.err) {
			return methods.Contract{}, o.err
		} else if o.err != nil {
			return methods.Contract{}, &dependent{callee.Name(), o.err}
		}
		contracts[callee], key.contracts = o.Contract, key.contracts+fmt.Sprintln(o.Contract)
	}
	routine := b.routines[fn]
	if routine != nil {
		key.assembly = routine.File.Meaning
	}
	o := p.once(key, func() (o outcome) {
		if p.options.Progress != nil {
			p.options.Progress(surface.Short(golang.ID(fn)))
		}
		m := &methods.Prover{Field: methods.FieldOf(p.Field, fn), Program: program, Function: fn, Contracts: contracts, Tower: extension, Primes: p.eulerFactors()}
		if c, claimed := p.claim(golang.ID(fn)); claimed {
			o.err = m.ProveClaim(p.ctx, c)
			o.Prime = m.Prime
		} else {
			o.Contract, o.err = m.Prove(p.ctx, stated, routine)
		}
		return o
	})
	return o.Contract, o.err
}

func (p *prover) once(key meaning, proof func() outcome) outcome {
	p.mu.Lock()
	if p.proofs[key] == nil {
		p.proofs[key] = sync.OnceValue(proof)
	}
	shared := p.proofs[key]
	p.mu.Unlock()
	return shared()
}
