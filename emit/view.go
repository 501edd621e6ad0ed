package emit

import (
	"fmt"
	"math/big"
	"strings"
	"sync"
	"text/template"

	"github.com/invgen/invgen/emit/internal/plan"
	"github.com/invgen/invgen/spec"
	"github.com/invgen/invgen/templates"
)

// A view is what templates see of a job.
type view struct {
	*plan.Ring
	Package      string
	Algorithm    string
	ConstantTime bool
	Divsteps     *plan.Divsteps
	VectorSteps  *plan.VectorSteps
	Batch        plan.Batch
	Factors      []spec.Factor
	Exponents    []spec.Exponent
	Extras       spec.Extras

	job *job
}

var parsedTemplates = sync.OnceValues(func() (*template.Template, error) {
	return template.New("").Funcs(template.FuncMap{
		"describe": plan.Describe,
		"double":   func(n int) int { return 2 * n },
		"hex":      func(x *big.Int) string { return x.Text(16) },
	}).ParseFS(templates.Files, "*.tmpl")
})

// expand returns the text of a template.
func (j *job) expand(name string) (string, error) {
	parsed, err := parsedTemplates()
	if err != nil {
		return "", err
	}
	var text strings.Builder
	err = parsed.ExecuteTemplate(&text, name+".tmpl", view{
		Ring:         j.ring,
		Package:      j.spec.Package,
		Algorithm:    j.algorithm.Name,
		ConstantTime: j.algorithm.ConstantTime,
		Divsteps:     j.divsteps,
		VectorSteps:  j.vectorSteps,
		Batch:        j.batch,
		Factors:      j.spec.Factors,
		Exponents:    j.spec.Exponents,
		Extras:       j.spec.Extras,
		job:          j,
	})
	return text.String(), err
}

// include adds the Go template with this name to the file on a topic.
func (j *job) include(topic, name string) { j.file(topic).AddText(j.expand(name + ".go")) }

// A routineHead opens the portable form of a method that assembly may replace.
type routineHead struct{ Name, Head string }

// Routine returns the name and the head of such a method, from x to z and ζ.
func (v view) Routine(name string) routineHead {
	sig := v.job.portable(name, "x *Element", fmt.Sprint("zeta int", v.W))
	return routineHead{sig.Name, strings.TrimSuffix(sig.Head().Block().GoString(), "{}")}
}

// OddPartName names the constant that holds the odd part of the modulus.
func (v view) OddPartName() string { return v.job.oddPartName() }

// Width returns the number of bits in all limbs together.
func (v view) Width() int { return v.W * v.Limbs }

// WordBytes returns the number of bytes in a limb.
func (v view) WordBytes() int { return v.W / 8 }

// TopBit returns the number of a limb's highest bit.
func (v view) TopBit() int { return v.W - 1 }

// AllUnits reports whether masks alone keep every non-unit out of a batch.
func (v view) AllUnits() bool { return v.PowerOfTwo() || v.Prime() }

// ProductFix reports whether Mul has to undo the scale of mul.
func (v view) ProductFix() bool { return v.Mul.Scale.Cmp(v.Unit()) != 0 }

// Timing returns the sentence about the time that an inversion takes.
func (v view) Timing() string { return v.job.timing() }

// Backends describes the code paths.
func (v view) Backends() []string { return v.job.backends() }

// ModulusLines spells the modulus out.
func (v view) ModulusLines() []string { return spellOut("m", v.M) }

// spellOut gives a number in lines of hexadecimal, and in a short form if it has one.
func spellOut(name string, x *big.Int) (lines []string) {
	const perLine = 64
	digits, lead := x.Text(16), name+" = 0x"
	for len(digits) > 0 {
		n := min(len(digits), perLine)
		lines = append(lines, lead+digits[:n])
		digits, lead = digits[n:], strings.Repeat(" ", len(lead))
	}
	if short := plan.Describe(x); !strings.Contains(short, "…") {
		lines = append(lines, "  = "+short)
	}
	return lines
}

// TopLimbBits returns how many bits of the top limb the modulus uses.
func (v view) TopLimbBits() int { return v.W - v.SpareBits() }

// SmallUnit returns the least number above 2 that has an inverse.
func (v view) SmallUnit() int64 {
	n := int64(3)
	for new(big.Int).ModInverse(big.NewInt(n), v.M) == nil {
		n++
	}
	return n
}
