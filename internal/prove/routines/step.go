package routines

import (
	"context"
	"fmt"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/claims"
	"github.com/invgen/invgen/internal/prove/words"
)

// stepRegisters are those that hold the words of a step. Their names are only a hint.
type stepRegisters struct{ zeta, f, g assembly.Place }

func stepRegistersOf(m *assembly.Machine) stepRegisters {
	register := func(name string) assembly.Place {
		return assembly.Place{Space: define(m, name, assembly.Register).Base}
	}
	return stepRegisters{register("ZETA"), register("F"), register("G")}
}

func (l stepRegisters) packedIn(m *assembly.Machine) claims.Packed {
	return claims.Packed{Zeta: m.WordAt(l.zeta), F: m.WordAt(l.f), G: m.WordAt(l.g)}
}

func (l stepRegisters) setPacked(s assembly.State, p claims.Packed) {
	for place, w := range map[assembly.Place]*words.Word{l.zeta: p.Zeta, l.f: p.F, l.g: p.G} {
		s.Values[place] = assembly.Value{Word: w, Secret: true}
	}
}

// A stepper proves the divsteps of one function.
type stepper struct {
	Routine
	ctx context.Context

	stepRegisters
	lemmas map[string]*stepLemma
}

// A stepLemma says that some instructions make a divstep, and what else they overwrite.
type stepLemma struct {
	encoding    claims.Encoding
	overwritten map[assembly.Place]bool
}

// pass passes over the instructions of one step, whose results step gives. They are proved on
// their own, with no memory and no labels, and with only those other registers that they name
// and that are constant. So the key that the lemma is filed under is all that its proof has seen.
func (s *stepper) pass(m *assembly.Machine, step claims.Stepping) {
	if s.lemmas == nil {
		s.stepRegisters, s.lemmas = stepRegistersOf(m), map[string]*stepLemma{}
	}
	code, end := s.Function.Code, m.PC
	key, constants := "", map[assembly.Place]assembly.Value{}
	for ; end < len(code) && code[end].Step == code[m.PC].Step; end++ {
		key += code[end].String() + ";"
		for _, o := range code[end].Operands {
			place := assembly.Place{Space: o.Base}
			if v := m.Values[place]; o.Kind == assembly.Register && v.Word != nil && v.Fixed() {
				constants[place], key = v, key+fmt.Sprint(o.Base, "=", v.Word.Constant(), ";")
			}
		}
	}
	if s.lemmas[key] == nil {
		alone := *s.Function
		alone.Code, alone.Labels = code[m.PC:end], nil
		lemma, err := s.prove(&alone, constants)
		m.Pass(err)
		s.lemmas[key] = lemma
	}
	lemma := s.lemmas[key]
	after := step(s.packedIn(m), lemma.encoding)
	for place := range lemma.overwritten {
		delete(m.Values, place)
	}
	s.setPacked(m.State, after)
	m.ForgetFlags()
	m.PC = end
}

func (s *stepper) prove(step *assembly.Function, constants map[assembly.Place]assembly.Value) (lemma *stepLemma, err error) {
	lemma = &stepLemma{overwritten: map[assembly.Place]bool{}}
	lemma.encoding, err = claims.ProveStep(s.ctx, 64, func(u words.Unit, in claims.Packed) claims.Packed {
		m := assembly.New(u.Context, step, s.Extension, assembly.State{Values: constants}.Forgetful())
		for s.setPacked(m.State, in); m.PC < len(step.Code); {
			if m.Step(); m.Done {
				m.Fail("a step returns")
			}
		}
		for place, v := range m.Values {
			if old, kept := constants[place]; !kept || v != old {
				lemma.overwritten[place] = true
			}
		}
		return s.packedIn(m)
	})
	return lemma, err
}
