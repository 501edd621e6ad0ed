package link

import (
	"fmt"
	"slices"

	"github.com/invgen/invgen/emit/internal/asm"
	"github.com/invgen/invgen/emit/internal/cpu"
	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/emit/internal/source"
)

// backends is the assembly of a package, matched with its plan.
type backends struct {
	plan     *plan.Plan
	assembly []asm.File
	funcs    []*asm.Function // of all those files
}

// newBackends requires the assembly to be exactly what the plan lists. So none
// can be emitted without a caller, or called without being there.
func newBackends(p *plan.Plan, assembly []asm.File) (*backends, error) {
	b := &backends{plan: p, assembly: assembly}
	for _, f := range assembly {
		b.funcs = append(b.funcs, f.Funcs...)
	}
	for _, fn := range b.funcs {
		if !slices.Contains(p.Backends, fn.Backend) {
			return nil, fmt.Errorf("the assembly %s is not in the plan", fn.Name)
		}
	}
	for _, planned := range p.Backends {
		if len(b.funcsOf(planned)) == 0 {
			return nil, fmt.Errorf("the plan has %s for %v, and nothing wrote it", planned.Routine, planned.Gate)
		}
	}
	return b, nil
}

func (b *backends) funcsOf(backend plan.Backend) []*asm.Function {
	return slices.DeleteFunc(slices.Clone(b.funcs), func(fn *asm.Function) bool { return fn.Backend != backend })
}

// files returns the assembly files, with the functions whose declarations prog keeps.
// It also returns all the back ends of those files: one writer makes a whole file, so
// they are planned together.
func (b *backends) files(prog *program) (files []File, reached []plan.Backend, err error) {
	add := func(topic string, gate *cpu.Gate, text string) {
		files = append(files, File{fmt.Sprintf("%s_%s.s", topic, gate.Arch), []byte(constraintLine(gateHome(gate).constraint) + text)})
	}
	for _, f := range b.assembly {
		gate := f.Funcs[0].Backend.Gate
		kept := slices.DeleteFunc(slices.Clone(f.Funcs), func(fn *asm.Function) bool { return !prog.keeps(gateHome(gate).topic, fn.Name) })
		if len(kept) == 0 {
			continue
		}
		text, err := f.Print(kept)
		if err != nil {
			return nil, nil, err
		}
		add(f.Topic, gate, text)
		for _, fn := range f.Funcs {
			reached = appendNew(reached, fn.Backend)
		}
	}
	if prog.keeps(archHome(cpu.AMD64).topic, "readCPUID") {
		text := source.Expand("cpu.s", source.View{Plan: b.plan})
		add("cpu", cpu.BaseAMD64, text.Go)
		err = text.Err
	}
	return files, reached, err
}
