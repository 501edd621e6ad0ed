package golang

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"

	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/words"
)

// library imports what the prover knows of the standard library.
type library struct{ intBits int }

func (l library) Import(path string) (*types.Package, error) {
	source, known := map[string]string{
		"errors":        "package errors; func New(string) error",
		"runtime":       "package runtime; func GOMAXPROCS(int) int",
		"io":            "package io; type Reader interface{ Read([]byte) (int, error) }; func ReadFull(Reader, []byte) (int, error)",
		"unsafe":        "package unsafe; func Pointer[T any](*T) uintptr", // see Package.pointersIn
		"crypto/subtle": "package subtle; func ConstantTimeSelect(v, x, y int) int",
		"math/bits": fmt.Sprint("package bits; const UintSize = ", l.intBits, `
			func Add64(x, y, c uint64) (uint64, uint64); func Sub64(x, y, c uint64) (uint64, uint64); func Mul64(x, y uint64) (uint64, uint64)
			func Add32(x, y, c uint32) (uint32, uint32); func Sub32(x, y, c uint32) (uint32, uint32); func Mul32(x, y uint32) (uint32, uint32)`),
	}[path]
	if !known {
		return nil, errors.New("the prover does not know it")
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, path, source, 0)
	if err != nil {
		return nil, err
	}
	return (&types.Config{IgnoreFuncBodies: true}).Check(path, fset, []*ast.File{file}, nil)
}

// callLibrary gives the meaning of those functions. If its second result is dropped, a
// sum need not find its carry.
func (m *Machine) callLibrary(fn *types.Func, args []*Value, dropsSecond bool) []*Value {
	secret := false
	for _, arg := range args {
		secret = secret || arg.Secret
	}
	results := func(ws ...*words.Word) (list []*Value) {
		for _, w := range ws {
			list = append(list, &Value{Word: w, Secret: secret})
		}
		return list
	}
	bit := func(v *Value) kernel.Form {
		f := m.Unsigned(v.Word)
		m.Require(m.Within(f, kernel.Between(0, 1)), "an argument of %s is not shown to be 0 or 1", fn.Name())
		return f
	}
	carrying := func(plain func(a, b *words.Word, c kernel.Form) *words.Word, full func(a, b *words.Word, c kernel.Form) (*words.Word, kernel.Form)) []*Value {
		if dropsSecond {
			return results(plain(args[0].Word, args[1].Word, bit(args[2])), nil)
		}
		w, carry := full(args[0].Word, args[1].Word, bit(args[2]))
		return results(w, words.Of(carry, w.Bits))
	}
	switch fn.FullName() {
	case "math/bits.Add64", "math/bits.Add32":
		return carrying(m.Add, m.AddCarry)
	case "math/bits.Sub64", "math/bits.Sub32":
		return carrying(m.Sub, m.SubBorrow)
	case "math/bits.Mul64", "math/bits.Mul32":
		return results(m.MulWide(args[0].Word, args[1].Word, false))
	case "runtime.GOMAXPROCS":
		m.Require(m.Is(args[0].Word, nil) && !secret, "the code sets GOMAXPROCS")
		return results(words.Of(m.Unknown(kernel.Between(1, 1<<31-1)), m.IntBits))
	case "io.ReadFull":
		m.Require(m.Read != nil && args[0].Target != nil && args[1].Span == nil, "the prover does not understand this read")
		count := m.Zero(types.Typ[types.Int])
		m.Forget(count)
		return []*Value{count, {Error: m.Read(args[1].Slice)}}
	case "crypto/subtle.ConstantTimeSelect":
		if m.Holds(bit(args[0])) {
			return results(args[1].Word)
		}
		return results(args[2].Word)
	}
	m.Fail("the prover does not understand %s", fn.FullName())
	return nil
}
