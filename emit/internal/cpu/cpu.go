// Package cpu names the architectures and CPU features that emitted assembly
// may need. The emitted detection code and the check of each instruction both
// read a function's [Gate], so they cannot disagree.
package cpu

import (
	"slices"
	"strings"
)

// An Arch is a value of GOARCH.
type Arch string

// The architectures that have assembly.
const (
	AMD64 Arch = "amd64"
	ARM64 Arch = "arm64"
)

// A Feature is an extension of amd64. Its value is the number of the bit that
// reports it, in EBX of CPUID's leaf 7.
type Feature uint

// The features.
const (
	BMI1       Feature = 3
	AVX2       Feature = 5
	BMI2       Feature = 8
	AVX512F    Feature = 16
	ADX        Feature = 19
	AVX512IFMA Feature = 21
)

// Features lists them.
var Features = []Feature{BMI1, AVX2, BMI2, AVX512F, ADX, AVX512IFMA}

var featureNames = map[Feature]string{
	BMI1: "BMI1", AVX2: "AVX2", BMI2: "BMI2", AVX512F: "AVX512F", ADX: "ADX", AVX512IFMA: "AVX512IFMA",
}

func (f Feature) String() string { return featureNames[f] }

// A Gate is the condition under which emitted code calls an assembly function.
// The package keeps the answer in a variable.
type Gate struct {
	Arch     Arch
	Name     string // ends the names of that variable and of the functions
	Features []Feature

	// Purpose completes the sentence "The variable says whether to …".
	Purpose string
}

// The gates. No package has two of the same name for one architecture.
var (
	BaseAMD64 = &Gate{Arch: AMD64, Name: "Assembly"}
	BaseARM64 = &Gate{Arch: ARM64, Name: "Assembly"}

	MultiplyADX = &Gate{AMD64, "ADX", []Feature{BMI1, BMI2, ADX}, "use the BMI and ADX extensions."}
	BatchAVX2   = &Gate{AMD64, "AVX2", []Feature{AVX2}, "invert batches with AVX2."}
	BatchAVX512 = &Gate{AMD64, "AVX512", []Feature{AVX2, AVX512F}, "invert batches with AVX-512."}
	BatchIFMA   = &Gate{AMD64, "IFMA", []Feature{AVX512F, AVX512IFMA}, "invert batches with AVX-512 IFMA."}

	DivstepsAVX512 = &Gate{AMD64, "AVX512", []Feature{AVX512F, BMI1, BMI2, AVX512IFMA},
		"run safegcd with AVX-512. That code has no IFMA\ninstruction. Asking for IFMA passes over the earliest CPUs with AVX-512, which\nlower their clock for it."}
)

// Gates lists the gates by architecture, each after those that it builds on.
var Gates = []*Gate{BaseAMD64, MultiplyADX, BatchAVX2, BatchAVX512, DivstepsAVX512, BatchIFMA, BaseARM64}

// Variable returns the name of the emitted variable that opens the gate.
func (g *Gate) Variable() string { return "use" + g.Name }

// Has reports whether the gate opens only on CPUs with the feature.
func (g *Gate) Has(f Feature) bool { return slices.Contains(g.Features, f) }

// String describes the gate for people.
func (g *Gate) String() string {
	if g.Features == nil {
		return string(g.Arch) + " assembly"
	}
	return string(g.Arch) + " with " + strings.NewReplacer("AVX512", "AVX-512", "IFMA", "AVX-512 IFMA").Replace(g.Name)
}
