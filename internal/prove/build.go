package prove

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/invgen/invgen/internal/prove/assembly"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/prove/golang"
	"github.com/invgen/invgen/internal/prove/kernel"
	"github.com/invgen/invgen/internal/prove/methods"
)

// A build is the generated files of one way to compile the package, as they are read.
type build struct {
	folder.Build
	code     *golang.Package
	routines map[*types.Func]*assembly.Function // of each function without a body
	outcomes sync.Map                           // of the functions that have been proved
}

// load reads a build. It fails if anything in the folder could make the compiled code
// differ from what was read.
func (p *prover) load(f *folder.Folder, b folder.Build) (*build, error) {
	sources := f.Generated[b]
	code, err := golang.Load(sources.Go, f.Own.Go, b.IntBits, methods.WritesOnlyZ)
	if err != nil {
		return nil, err
	}
	loaded := &build{Build: b, code: code, routines: map[*types.Func]*assembly.Function{}}
	if err := loaded.readAssembly(sources.Assembly); err != nil {
		return nil, err
	}
	declared := func(symbol string) bool { return code.Types.Scope().Lookup(symbol) != nil }
	for _, name := range slices.Sorted(maps.Keys(f.Own.Assembly)) {
		if err := assembly.RequireApart(name, f.Own.Assembly[name], declared); err != nil {
			return nil, err
		}
	}
	return loaded, p.requireShape(code.Types.Scope())
}

// reports says whether a function gets a line. Other ones are proved as parts of these,
// or detect the CPU.
func (b *build) reports(fn *types.Func, hasExtensions bool) bool {
	if b.routines[fn] != nil {
		return fn.Name() != "readCPUID" && fn.Name() != "readXCR0"
	}
	return methods.HasContract(fn, hasExtensions) || isExported(golang.ID(fn))
}

// isExported reports whether a function is exported, and its type too if it is a method.
func isExported(id string) bool {
	return token.IsExported(id) && token.IsExported(id[strings.LastIndexByte(id, '.')+1:])
}

// readAssembly pairs the routines with the functions that lack a body, one to one.
func (b *build) readAssembly(files folder.Files) error {
	constants := b.code.Constants()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		file, err := assembly.Parse(name, files[name], b.Arch, constants)
		if err != nil {
			return err
		}
		for _, routine := range file.Functions {
			fn, _ := b.code.Types.Scope().Lookup(routine.Name).(*types.Func)
			if !b.code.InAssembly(fn) || b.routines[fn] != nil {
				return &kernel.Failure{Place: kernel.Place{File: name, Line: routine.Line}, Claim: routine.Name + " is defined twice, or Go does not declare it"}
			}
			b.routines[fn] = routine
		}
	}
	for _, fn := range b.code.Functions() {
		if b.code.InAssembly(fn) && b.routines[fn] == nil {
			return &kernel.Failure{Place: b.code.Place(fn.Pos()), Claim: fmt.Sprintf("no generated assembly defines %s in the build %s", fn.Name(), b.Name)}
		}
	}
	return nil
}

// requireShape checks the package's types, and the constants that describe them, against the spec.
func (p *prover) requireShape(scope *types.Scope) error {
	limb := map[int]types.BasicKind{32: types.Uint32, 64: types.Uint64}[p.W]
	if err := requireArray(scope, "Element", types.Typ[limb], p.Limbs()); err != nil {
		return err
	}
	for _, e := range p.extensions {
		if err := requireArray(scope, e.Name, scope.Lookup("Element").Type(), e.Degree); err != nil {
			return err
		}
	}
	for _, want := range []struct {
		name  string
		value constant.Value
	}{
		{"Bits", constant.MakeInt64(int64(p.M.BitLen()))},
		{"Size", constant.MakeInt64(int64(p.M.BitLen()+7) / 8)},
		{"Limbs", constant.MakeInt64(int64(p.Limbs()))},
		{"Montgomery", constant.MakeBool(p.Montgomery)},
	} {
		if c, ok := scope.Lookup(want.name).(*types.Const); p.api.Has(want.name) && (!ok || c.Val().ExactString() != want.value.ExactString()) {
			return fmt.Errorf("by the spec, %s is the constant %v, and the package's is not", want.name, want.value)
		}
	}
	return nil
}

func requireArray(scope *types.Scope, name string, item types.Type, length int) error {
	array := types.NewArray(item, int64(length))
	if declared, ok := scope.Lookup(name).(*types.TypeName); !ok || declared.IsAlias() || !types.Identical(declared.Type().Underlying(), array) {
		return fmt.Errorf("the spec's %s is a %v, and the package's is not", name, array)
	}
	return nil
}
