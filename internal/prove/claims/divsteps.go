package claims

import (
	"math/big"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// DivstepReach is the kernel's reach among divsteps, where low bits depend on whole numbers.
const DivstepReach = 2000

// A Matrix (u, v, q, r) stands for some steps. They take f and g to (u·f + v·g)/2^Shift
// and (q·f + r·g)/2^Shift. Neither |u| + |v| nor |q| + |r| is above 2^Shift. See the
// theorem matrix_takes.
type Matrix struct {
	Entries [4]kernel.Form
	Shift   int
}

// AnyMatrix returns an unknown one, by the theorem entries_in_range.
func AnyMatrix(u words.Unit, shift int) Matrix {
	m := Matrix{Shift: shift}
	for i := range m.Entries {
		m.Entries[i] = u.Unknown(kernel.Around(kernel.Pow2(shift)))
	}
	return m
}

// Divsteps follows the true divsteps from (½, m, x), beside code that claims to make them.
//
// The code makes them in runs, on packed words. This checks the words with which a run
// starts, counts its steps, and then says what the words hold at its end.
type Divsteps struct {
	words.Unit
	field Field

	Steps          int // made so far
	Zeta, HalfF, G kernel.Form
	Matrix         Matrix // of the steps that this value has followed

	left     int // steps of the present run
	run      int
	encoding Encoding
	high     [2]kernel.Form // the bits of f and g that the run has not packed
	expected Packed
}

// Start returns the state before the first step.
func (f Field) Start(u words.Unit, x Number) *Divsteps {
	d := f.follow(u, 0)
	d.Zeta, d.HalfF, d.G = kernel.Int(-1), kernel.Const(new(big.Int).Rsh(f.M, 1)), x.Value(u)
	return d
}

// Resume returns any state after so many steps.
func (f Field) Resume(u words.Unit, steps int) *Divsteps {
	d := f.follow(u, steps)
	d.forget()
	return d
}

func (f Field) follow(u words.Unit, steps int) *Divsteps {
	u.Reach = DivstepReach
	return &Divsteps{Unit: u, field: f, Steps: steps, Matrix: identity}
}

var identity = Matrix{Entries: [4]kernel.Form{kernel.Int(1), nil, nil, kernel.Int(1)}}

// mostSteps is far more than any code needs.
func (f Field) mostSteps() int { return 2*f.NeededSteps() + 200 }

func (d *Divsteps) count(steps int) {
	d.Steps += steps
	d.Require(d.Steps <= d.field.mostSteps(), "the code makes far more steps than it needs")
}

// halves returns the range of (f − 1)/2 for |f| ≤ m.
func (f Field) halves() kernel.Range {
	half := new(big.Int).Rsh(f.M, 1)
	return kernel.Range{Lo: new(big.Int).Not(half), Hi: half}
}

// forget keeps only what the theorem numbers_in_range says.
func (d *Divsteps) forget() {
	d.Zeta = d.Unknown(kernel.Between(-d.Steps-1, d.Steps+1))
	d.HalfF, d.G = d.Unknown(d.field.halves()), d.Unknown(kernel.Around(d.field.M))
}

// F returns the true f.
func (d *Divsteps) F() kernel.Form { return d.HalfF.Shl(1).Plus(kernel.Int(1)) }

// Between reports whether no run is under way.
func (d *Divsteps) Between() bool { return d.left == 0 }

// fieldBits is the width of the two lower fields of a packed word.
func (d *Divsteps) fieldBits() int { return d.field.W / 3 }

// Step stands in for code that was proved to make one divstep, with this encoding. That
// proof covers each step of a run, by the theorem run_stays_provable.
func (d *Divsteps) Step(in Packed, e Encoding) Packed {
	if d.Between() {
		d.startRun(in, e, unsignedLow)
		d.left = d.run
	} else {
		d.Require(in.is(d.Unit, d.expected), "the words of a run change between its steps")
		d.Require(e == d.encoding, "the steps of a run do not all hold g in the same way")
	}
	d.count(1)
	if d.left--; d.left > 0 {
		d.expected = Packed{d.Any(d.field.W), d.Any(d.field.W), d.Any(d.field.W)}
		return d.expected
	}
	return d.endRun()
}

// A packing gives the low fields with which a run of n steps may start: they are in a range
// that lies within ±2^n, and agree with f and g in so many bits, which are at least n.
type packing func(n int) (values kernel.Range, bits int)

func unsignedLow(n int) (kernel.Range, int) { return kernel.Unsigned(n), n }

func (d *Divsteps) startRun(in Packed, e Encoding, p packing) {
	n, low, ok := d.packed(in, e, p)
	d.Require(ok, "a run is not shown to start from ζ, the low bits of f and g, and the identity matrix")
	d.run, d.encoding = n, e
	d.high[0], _ = d.Exact(d.F().Minus(low[0]), n)
	d.high[1], _ = d.Exact(d.G.Minus(low[1]), n)
}

// RunLength returns n if the words are those that [Divsteps.Pack] gives for a run of n steps,
// and otherwise 0. See the theorem low_bits_are_unique.
func (d *Divsteps) RunLength(in Packed, e Encoding) int {
	if n, _, ok := d.packed(in, e, unsignedLow); ok {
		return n
	}
	return 0
}

// packed checks that the words hold the low bits of f and g, with 2^n times the identity
// matrix above them. They are then those of pack in Definitions.v.
func (d *Divsteps) packed(in Packed, e Encoding, p packing) (n int, low [2]kernel.Form, ok bool) {
	k := d.fieldBits()
	f, g := d.Unsigned(in.F).Shl(1).Plus(kernel.Int(1)), d.Unsigned(in.G).Plus(kernel.Int(e.Short))
	if n = d.Interval(g).Hi.BitLen() - 1 - 2*k; n < 1 || n >= k {
		return 0, low, false
	}
	low = [2]kernel.Form{f.Minus(kernel.Int(1).Shl(n + k)), g.Minus(kernel.Int(1).Shl(n + 2*k))}
	values, bits := p(n)
	for i, whole := range []kernel.Form{d.F(), d.G} {
		if _, congruent := d.Exact(whole.Minus(low[i]), bits); !congruent || !d.Interval(low[i]).In(values) {
			return 0, low, false
		}
	}
	return n, low, d.Is(in.Zeta, d.Zeta)
}

// Pack returns the words for a run of n steps, by the theorem packed_f.
func (d *Divsteps) Pack(n int, e Encoding) Packed {
	k := d.fieldBits()
	_, halfF := d.Divide(d.HalfF, n-1, kernel.ByRanges)
	_, g := d.Divide(d.G, n, kernel.ByRanges)
	return e.encode(d.field.W, d.Zeta, halfF.Plus(kernel.Int(1).Shl(n+k-1)), g.Plus(kernel.Int(1).Shl(n+2*k)))
}

// take moves the true numbers on by n ≥ 1 steps, and returns the matrix of those. See the
// theorems run_matrix and matrices_multiply. The row of f has even entries.
func (d *Divsteps) take(n int) (entries [4]kernel.Form) {
	oldF, oldG := d.F(), d.G
	d.forget()
	for row, whole := range []kernel.Form{d.F(), d.G} {
		halved := 1 - row
		size := kernel.Pow2(n - halved)
		values := kernel.Range{Lo: new(big.Int).Sub(one, size), Hi: size}
		a, b := d.Unknown(values), d.Unknown(values)
		entries[2*row], entries[2*row+1] = a.Shl(halved), b.Shl(halved)
		if len(oldG) == 1 && oldG.Constant() == nil && oldG.Same(oldG[0].Node.Form()) {
			d.AssumeProduct(b, oldG, whole.Shl(n-halved).Minus(d.Product(a, oldF)))
		}
	}
	earlier := d.Matrix.Entries
	for i := range entries {
		d.Matrix.Entries[i] = d.Product(entries[i&2], earlier[i&1]).Plus(d.Product(entries[i|1], earlier[i|2]))
	}
	d.Matrix.Shift += n
	return entries
}

// endRun gives the words after a run, by the theorem run_ends. The word of f is odd, so it
// and its row are taken halved.
func (d *Divsteps) endRun() Packed {
	n, k := d.run, d.fieldBits()
	entries := d.take(n)
	var packed [2]kernel.Form
	for row, number := range []kernel.Form{d.HalfF, d.G} {
		halved := 1 - row
		a, _ := d.Exact(entries[2*row], halved)
		b, _ := d.Exact(entries[2*row+1], halved)
		lowest := kernel.Signed(n + 1 - halved)
		if row == 1 {
			lowest = kernel.Around(lowest.Hi)
		}
		low := d.Assume(number.Minus(d.Product(a, d.high[0])).Minus(d.Product(b, d.high[1])), lowest)
		packed[row] = kernel.Sum(low, a.Shl(k), b.Shl(2*k))
	}
	return d.encoding.encode(d.field.W, d.Zeta, packed[0], packed[1])
}
