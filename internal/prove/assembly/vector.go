package assembly

import (
	"fmt"

	"github.com/invgen/invgen/internal/prove/words"
)

// Lanes is the number of 64-bit words in a vector. A mask has twice as many truths.
const Lanes = 8

// A bank is the vector registers of one width, and the extension that brought them.
type bank struct {
	kind  Kind
	words int
	needs Extension
}

var xmm, ymm, zmm = bank{Quarter, Lanes / 4, AVX2}, bank{Half, Lanes / 2, AVX2}, bank{Vector, Lanes, AVX512}

func literal(v, bits int) Value { return Value{Word: words.Int(v, bits)} }

// lanePlace returns the place of word i of a vector operand.
func (m *Machine) lanePlace(o Operand, i int, write bool) Place {
	if o.Kind != Memory {
		return Place{o.Base, i}
	}
	p := m.pointer(o)
	p.Offset += 8 * i
	return m.access(p, 8, write)
}

// VectorPlaces returns the words of an operand, in an instruction whose operands are of these kinds.
func (m *Machine) VectorPlaces(o Operand, kinds Kind) (places []Place) {
	in := ymm
	if kinds&Vector != 0 {
		in = zmm
	}
	for i := range in.words {
		places = append(places, m.lanePlace(o, i, false))
	}
	return places
}

// lane returns word i of a vector operand, or truth i of a mask.
func (m *Machine) lane(o Operand, i int) Value {
	v := m.Load(m.lanePlace(o, i, false))
	if v.Term == nil {
		m.word(v)
	}
	return v
}

func mapLanes(count int, lane func(i int) Value) []Value {
	lanes := make([]Value, count)
	for i := range lanes {
		lanes[i] = lane(i)
	}
	return lanes
}

// getLanes reads a vector, as lanes of so many bits.
func (m *Machine) getLanes(o Operand, b bank, bits int) []Value {
	return m.Split(mapLanes(b.words, func(i int) Value { return m.lane(o, i) }), bits)
}

// setLanes writes a vector or a mask, and clears the rest of its register.
func (m *Machine) setLanes(o Operand, bits int, lanes []Value) {
	whole := m.Join(lanes, bits)
	for o.Kind != Memory && len(whole) < Lanes || o.Kind == Mask && len(whole) < 2*Lanes {
		whole = append(whole, literal(0, 64))
	}
	for i, v := range whole {
		m.store(m.lanePlace(o, i, true), v)
	}
}

// blend returns a lane of a where the mask has a 1, and one of b elsewhere.
func (m *Machine) blend(mask Operand, a, b []Value) []Value {
	return mapLanes(len(a), func(i int) Value {
		truth := m.lane(mask, i)
		if truth.Term == nil {
			return m.choose(m.Unsigned(truth.Word), a[i], b[i])
		}
		return m.apply(&ifElse, truth, a[i], b[i])
	})
}

// enabled returns the words of a memory operand that a mask lets an instruction touch.
func (m *Machine) enabled(mask Operand) (list []int) {
	for i := range Lanes {
		v := m.lane(mask, i)
		if !v.Fixed() {
			m.Fail("the mask of an access depends on a secret")
		}
		if v.Word.Constant().Sign() != 0 {
			list = append(list, i)
		}
	}
	return list
}

func (m *Machine) requireAligned(operands []Operand) {
	for _, o := range operands {
		if o.Kind != Memory {
			continue
		}
		if p := m.pointer(o); p.Region != AlignedFrame || p.Offset%(8*Lanes) != 0 {
			m.Fail("%s is not aligned for a vector", o.Text)
		}
	}
}

func vectorPlaces() (places []Place) {
	for i := range 32 * Lanes {
		places = append(places, Place{Space(fmt.Sprint("Z", i/Lanes)), i % Lanes})
	}
	return places
}

// FillVectors puts an [Input] in each lane of a register of which nothing is known, so
// that a shuffle may move it. No circuit can depend on one.
func (s State) FillVectors() {
	for _, p := range vectorPlaces() {
		if _, known := s.Values[p]; !known {
			s.Values[p] = Input(64)
		}
	}
}
