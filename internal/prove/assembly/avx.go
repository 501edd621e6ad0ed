package assembly

import (
	"slices"

	"github.com/invgen/invgen/internal/prove/words"
)

func avxRules() []rule {
	return slices.Concat(avxArithmetic(), avxMoves(), avxShuffles(), avxPieces(ymm, "I128"), avxPieces(zmm, "I32X4"), avxMasks())
}

// A combiner gives a lane from those of two operands. In Go's order, b comes first.
type combiner func(m *Machine, a, b Value) Value

func by(op *operation) combiner {
	return func(m *Machine, a, b Value) Value { return m.apply(op, a, b) }
}

// bitwise keeps the lanes of 32 bits apart, where a word is made of them.
func bitwise(op *operation) combiner {
	return func(m *Machine, a, b Value) Value {
		if !isPair(a) && !isPair(b) {
			return m.apply(op, a, b)
		}
		return m.apply(&pair, m.apply(op, m.half(a, 0), m.half(b, 0)), m.apply(op, m.half(a, 1), m.half(b, 1)))
	}
}

func onLowHalves(op *operation) combiner {
	return func(m *Machine, a, b Value) Value { return m.apply(op, m.half(a, 0), m.half(b, 0)) }
}

// combined returns what a combiner makes of the first two operands.
func (m *Machine) combined(o []Operand, in bank, bits int, f combiner) []Value {
	a, b := m.getLanes(o[1], in, bits), m.getLanes(o[0], in, bits)
	return mapLanes(len(a), func(i int) Value { return f(m, a[i], b[i]) })
}

func avxArithmetic() (list []rule) {
	lanewise := func(op string, bits int, f combiner, banks ...bank) {
		for _, in := range banks {
			list = append(list, rule{op, on(in.kind|Memory, in.kind, in.kind), in.needs, func(m *Machine, o []Operand) {
				m.setLanes(o[2], bits, m.combined(o, in, bits, f))
			}})
		}
	}
	lanewise("VPADDD", 32, by(&laneAdd), ymm, zmm)
	lanewise("VPADDQ", 64, by(&laneAdd), ymm, zmm)
	lanewise("VPSUBD", 32, by(&laneSub), ymm, zmm)
	lanewise("VPSUBQ", 64, by(&laneSub), ymm, zmm)
	lanewise("VPMULDQ", 64, onLowHalves(&signedProduct), zmm)
	lanewise("VPMULUDQ", 64, onLowHalves(&unsignedProduct), ymm, zmm)
	lanewise("VPMAXUD", 32, by(&laneMax), ymm, zmm)
	lanewise("VPMINUD", 32, by(&laneMin), ymm, zmm)
	lanewise("VPMAXUQ", 64, by(&laneMax), zmm)
	lanewise("VPCMPEQD", 32, by(&equalMask), ymm)
	lanewise("VPCMPEQQ", 64, by(&equalMask), ymm)
	lanewise("VPCMPGTQ", 64, by(&aboveMask), ymm)
	lanewise("VPAND", 64, bitwise(&laneAnd), ymm)
	lanewise("VPANDN", 64, bitwise(&laneAndNot), ymm)
	lanewise("VPANDQ", 64, bitwise(&laneAnd), zmm)
	lanewise("VPORQ", 64, bitwise(&laneOr), zmm)

	for op, in := range map[string]bank{"VPXOR": ymm, "VPXORQ": zmm} {
		list = append(list, rule{op, on(in.kind, in.kind, in.kind), in.needs, func(m *Machine, o []Operand) {
			if o[0].Base == o[1].Base {
				m.setLanes(o[2], 64, nil)
			} else {
				m.setLanes(o[2], 64, m.combined(o, in, 64, bitwise(&laneXor)))
			}
		}})
	}

	// With .BCST, one word of memory stands for the first operand's lanes.
	for op, f := range map[string]*operation{"VPADDQ": &laneAdd, "VPSUBQ": &laneSub, "VPANDQ": &laneAnd} {
		list = append(list, rule{op + ".BCST", on(Memory, Vector, Vector), AVX512, func(m *Machine, o []Operand) {
			m.setLanes(o[2], 64, mapLanes(Lanes, func(i int) Value { return m.apply(f, m.lane(o[1], i), m.lane(o[0], 0)) }))
		}})
	}
	for op, f := range map[string]*operation{"VPMADD52LUQ": &addLowHalf, "VPMADD52HUQ": &addHighHalf} {
		run := func(stride int) func(m *Machine, o []Operand) {
			return func(m *Machine, o []Operand) {
				m.setLanes(o[2], 64, mapLanes(Lanes, func(i int) Value { return m.apply(f, m.lane(o[2], i), m.lane(o[1], i), m.lane(o[0], stride*i)) }))
			}
		}
		list = append(list, rule{op, on(Vector|Memory, Vector, Vector), IFMA, run(1)}, rule{op + ".BCST", on(Memory, Vector, Vector), IFMA, run(0)})
	}

	shifted := func(op string, limit int, f *operation, in bank, from Kind) {
		list = append(list, rule{op, on(Immediate, from, in.kind), in.needs, func(m *Machine, o []Operand) {
			k, a := m.count(o[0], limit), m.getLanes(o[1], in, 64)
			m.setLanes(o[2], 64, mapLanes(len(a), func(i int) Value {
				if f == &laneShr && k == 32 && isPair(a[i]) {
					return m.apply(&pair, m.half(a[i], 1), literal(0, 32))
				}
				return m.apply(f, a[i], literal(k, 64))
			}))
		}})
	}
	shifted("VPSLLQ", 64, &laneShl, ymm, Half)
	shifted("VPSRLQ", 64, &laneShr, ymm, Half)
	shifted("VPSLLQ", 64, &laneShl, zmm, Vector|Memory)
	shifted("VPSRLQ", 64, &laneShr, zmm, Vector|Memory)
	shifted("VPSRAQ", 64, &laneSar, zmm, Vector|Memory)
	shifted("VPSRAD", 32, &laneSarHalves, zmm, Vector|Memory)
	return list
}

func avxMoves() (list []rule) {
	move := func(op string, in bank, aligned bool) {
		run := func(m *Machine, o []Operand) {
			if aligned {
				m.requireAligned(o)
			}
			m.setLanes(o[1], 64, m.getLanes(o[0], in, 64))
		}
		list = append(list, rule{op, on(in.kind|Memory, in.kind), in.needs, run}, rule{op, on(in.kind, Memory), in.needs, run})
	}
	move("VMOVDQU", ymm, false)
	move("VMOVDQU64", zmm, false)
	move("VMOVDQA64", zmm, true)
	for op, bits := range map[string]int{"VPBROADCASTD": 32, "VPBROADCASTQ": 64} {
		for _, in := range []bank{ymm, zmm} {
			list = append(list, rule{op, on(Quarter, in.kind), in.needs, func(m *Machine, o []Operand) {
				m.setLanes(o[1], bits, slices.Repeat(m.Split([]Value{m.lane(o[0], 0)}, bits)[:1], in.words*64/bits))
			}})
		}
	}
	return append(list,
		rule{"VPBROADCASTQ", on(regMem, Vector), AVX512, func(m *Machine, o []Operand) {
			m.setLanes(o[1], 64, slices.Repeat([]Value{m.lane(o[0], 0)}, Lanes))
		}},
		rule{"VMOVQ", on(Register, Quarter), AVX2, func(m *Machine, o []Operand) { m.setLanes(o[1], 64, []Value{{Word: m.get(o[0])}}) }},
		rule{"VZEROUPPER", on(), AVX2, func(m *Machine, _ []Operand) {
			for _, p := range vectorPlaces() { // these are no longer words
				m.Values[p] = Value{}
			}
		}})
}

func avxShuffles() []rule {
	// from says which lane goes to lane i: those of the second operand count
	// from 0, and those of the first from Lanes.
	shuffle := func(m *Machine, o []Operand, from func(i int) int) {
		both := slices.Concat(m.getLanes(o[1], zmm, 64), m.getLanes(o[0], zmm, 64))
		m.setLanes(o[2], 64, mapLanes(Lanes, func(i int) Value { return both[from(i)] }))
	}
	unpack := func(op string, odd int) rule {
		return rule{op, on(Vector, Vector, Vector), AVX512, func(m *Machine, o []Operand) {
			shuffle(m, o, func(i int) int { return i%2*Lanes + i&^1 + odd })
		}}
	}
	return []rule{
		unpack("VPUNPCKLQDQ", 0), unpack("VPUNPCKHQDQ", 1),
		{"VSHUFI64X2", on(Immediate, Vector, Vector, Vector), AVX512, func(m *Machine, o []Operand) {
			k := m.count(o[0], 256)
			shuffle(m, o[1:], func(i int) int { return i/4*Lanes + 2*(k>>(i&^1)&3) + i%2 })
		}},
		{"VALIGNQ", on(Immediate, Vector|Memory, Vector, Vector), AVX512, func(m *Machine, o []Operand) {
			k := m.count(o[0], Lanes)
			shuffle(m, o[1:], func(i int) int { return (i + k + Lanes) % (2 * Lanes) })
		}},
		{"VPBLENDD", on(Immediate, Half, Half, Half), AVX2, func(m *Machine, o []Operand) {
			k, sources := m.count(o[0], 256), [2][]Value{m.getLanes(o[2], ymm, 32), m.getLanes(o[1], ymm, 32)}
			m.setLanes(o[3], 32, mapLanes(2*ymm.words, func(i int) Value { return sources[k>>i&1][i] }))
		}},
	}
}

// avxPieces has the instructions that move pieces of 16 bytes, or lanes of 32 bits.
func avxPieces(in bank, suffix string) []rule {
	pieces := in.words / xmm.words
	return []rule{
		{"VBROADCAST" + suffix, on(Memory, in.kind), in.needs, func(m *Machine, o []Operand) {
			m.setLanes(o[1], 64, slices.Repeat(m.getLanes(o[0], xmm, 64), pieces))
		}},
		{"VINSERT" + suffix, on(Immediate, Memory, in.kind, in.kind), in.needs, func(m *Machine, o []Operand) {
			lanes := m.getLanes(o[2], in, 64)
			copy(lanes[m.count(o[0], pieces)*xmm.words:], m.getLanes(o[1], xmm, 64))
			m.setLanes(o[3], 64, lanes)
		}},
		{"VEXTRACT" + suffix, on(Immediate, in.kind, Memory), in.needs, func(m *Machine, o []Operand) {
			m.setLanes(o[2], 64, m.getLanes(o[1], in, 64)[m.count(o[0], pieces)*xmm.words:][:xmm.words])
		}},
		{"VSHUFPS", on(Immediate, in.kind|Memory, in.kind, in.kind), in.needs, func(m *Machine, o []Operand) {
			k, sources := m.count(o[0], 256), [2][]Value{m.getLanes(o[2], in, 32), m.getLanes(o[1], in, 32)}
			m.setLanes(o[3], 32, mapLanes(2*in.words, func(i int) Value { return sources[i%4/2][i&^3+k>>(i%4*2)&3] }))
		}},
		{"VPERMD", on(in.kind|Memory, in.kind, in.kind), in.needs, func(m *Machine, o []Operand) {
			a, indices := m.getLanes(o[0], in, 32), m.getLanes(o[1], in, 32)
			m.setLanes(o[2], 32, mapLanes(len(a), func(i int) Value {
				index := m.Unsigned(m.word(indices[i])).Constant()
				m.Require(index != nil, "the prover understands VPERMD only with a constant order")
				return a[index.Uint64()%uint64(len(a))]
			}))
		}},
		{"VMOVSHDUP", on(in.kind|Memory, in.kind), in.needs, func(m *Machine, o []Operand) {
			a := m.getLanes(o[0], in, 32)
			m.setLanes(o[1], 32, mapLanes(len(a), func(i int) Value { return a[i|1] }))
		}},
	}
}

func avxMasks() (list []rule) {
	add := func(op string, operands []Kind, run func(m *Machine, o []Operand)) {
		list = append(list, rule{op, operands, AVX512, run})
	}
	test := func(op string, bits int, f *operation) {
		add(op, on(Vector, Vector, Mask), func(m *Machine, o []Operand) { m.setLanes(o[2], 64, m.combined(o, zmm, bits, by(f))) })
	}
	test("VPTESTMD", 32, &isShared)
	test("VPTESTMQ", 64, &isShared)
	test("VPTESTNMQ", 64, &isDisjoint)
	for op, bits := range map[string]int{"VPCMPUD": 32, "VPCMPUQ": 64} {
		add(op, on(Immediate, Vector, Vector, Mask), func(m *Machine, o []Operand) {
			if m.count(o[0], 8) != 1 {
				m.Fail("the prover understands only the comparison $1, which is <")
			}
			m.setLanes(o[3], 64, m.combined(o[1:], zmm, bits, by(&isLess)))
		})
	}
	add("KMOVW", on(Register, Mask), func(m *Machine, o []Operand) {
		w := m.get(o[0])
		m.setLanes(o[1], 64, mapLanes(2*Lanes, func(i int) Value { return Value{Word: words.Of(m.Field(w, i, i+1), 64)} }))
	})
	add("KXNORW", on(Mask, Mask, Mask), func(m *Machine, o []Operand) {
		if o[0].Base != o[1].Base {
			m.Fail("the prover understands KXNORW only as a way to fill a mask")
		}
		m.setLanes(o[2], 64, slices.Repeat([]Value{literal(1, 64)}, 2*Lanes))
	})

	// Where the mask has a 0, the destination keeps its lane, or with .Z is cleared.
	merging := func(op string, bits int, f combiner) {
		add(op, on(Vector, Vector, Mask, Vector), func(m *Machine, o []Operand) {
			m.setLanes(o[3], bits, m.blend(o[2], m.combined(o, zmm, bits, f), m.getLanes(o[3], zmm, bits)))
		})
	}
	merging("VPADDD", 32, by(&laneAdd))
	merging("VPADDQ", 64, by(&laneAdd))
	merging("VPORQ", 64, by(&laneOr))
	add("VMOVSHDUP", on(Vector, Mask, Vector), func(m *Machine, o []Operand) {
		a := m.getLanes(o[0], zmm, 32)
		m.setLanes(o[2], 32, m.blend(o[1], mapLanes(len(a), func(i int) Value { return a[i|1] }), m.getLanes(o[2], zmm, 32)))
	})
	for op, bits := range map[string]int{"VMOVDQA32.Z": 32, "VMOVDQA64.Z": 64} {
		add(op, on(Vector, Mask, Vector), func(m *Machine, o []Operand) {
			a := m.getLanes(o[0], zmm, bits)
			m.setLanes(o[2], bits, m.blend(o[1], a, slices.Repeat([]Value{literal(0, bits)}, len(a))))
		})
	}
	add("VPBLENDMQ", on(Vector, Vector, Mask, Vector), func(m *Machine, o []Operand) {
		m.setLanes(o[3], 64, m.blend(o[2], m.getLanes(o[0], zmm, 64), m.getLanes(o[1], zmm, 64)))
	})
	add("VMOVDQU64.Z", on(Memory, Mask, Vector), func(m *Machine, o []Operand) {
		m.pointer(o[0])
		lanes := slices.Repeat([]Value{literal(0, 64)}, Lanes)
		for _, i := range m.enabled(o[1]) {
			lanes[i] = m.lane(o[0], i)
		}
		m.setLanes(o[2], 64, lanes)
	})
	add("VMOVDQU64", on(Vector, Mask, Memory), func(m *Machine, o []Operand) {
		m.pointer(o[2])
		lanes := m.getLanes(o[0], zmm, 64)
		for _, i := range m.enabled(o[1]) {
			m.store(m.lanePlace(o[2], i, true), lanes[i])
		}
	})
	return list
}
