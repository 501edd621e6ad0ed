package golang

import (
	"go/types"

	"github.com/invgen/invgen/internal/prove/words"
)

// A Value is a value of Go, and a *Value is a variable. The zero Value is nil.
type Value struct {
	Word   *words.Word // an integer, or a bool as 0 or 1
	Items  []*Value    // the parts of an array or a struct
	Slice  []*Value
	Span   *Span  // in place of Slice, or of an array's Items; beside a Target, the items from there on
	Target *Value // of a pointer
	Error  bool   // whether it is an error that is not nil

	// Secret says that an integer was computed from a secret. It stays set where a case of
	// the proof has made the word a constant.
	Secret bool

	readOnly bool
	array    bool // whether Span is all of an array, which cannot be copied
	retired  bool // whether this was an item of a region, and is out of date
	written  int  // the machine's clock when this leaf was last assigned to
}

const boolBits = 8

// Array returns an array of secret words.
func Array(limbs []*words.Word) *Value {
	v := &Value{}
	for _, limb := range limbs {
		v.Items = append(v.Items, &Value{Word: limb, Secret: true})
	}
	return v
}

// Pointer returns a pointer to v.
func (v *Value) Pointer() *Value { return &Value{Target: v} }

// Copy returns a new variable with the same value.
func (v *Value) Copy() *Value {
	c := *v
	c.readOnly, c.written, c.Items = false, 0, nil
	for _, item := range v.Items {
		c.Items = append(c.Items, item.Copy())
	}
	return &c
}

// Leaves returns the parts of v that have no parts themselves.
func (v *Value) Leaves() (leaves []*Value) {
	if v.Items == nil {
		return []*Value{v}
	}
	for _, item := range v.Items {
		leaves = append(leaves, item.Leaves()...)
	}
	return leaves
}

// Freeze makes a write to v fail, and returns v.
func (v *Value) Freeze() *Value {
	for _, leaf := range v.Leaves() {
		leaf.readOnly = true
	}
	return v
}

// Forget makes a word a secret of which nothing is known. No two such words are alike.
func (m *Machine) Forget(leaf *Value) { leaf.Word, leaf.Secret = m.Any(leaf.Word.Bits), true }

// Same reports whether two leaves are untouched copies of each other.
func (v *Value) Same(w *Value) bool {
	sameSlice := len(v.Slice) == len(w.Slice) && cap(v.Slice) == cap(w.Slice) && (cap(v.Slice) == 0 || v.Slice[:1][0] == w.Slice[:1][0])
	return v.Word == w.Word && v.Secret == w.Secret && v.Target == w.Target && v.Error == w.Error && v.Span == w.Span && sameSlice
}

// Assign sets a variable to a value that shares nothing with it.
func (m *Machine) Assign(variable, value *Value) {
	if variable.readOnly || variable.array {
		m.Require(false, "a constant or an argument is written, and must not be")
	}
	if variable.Items == nil {
		if variable.Word != nil && value.Word != nil && variable.Word.Bits != value.Word.Bits {
			m.Fail("the prover expects a word of another width here")
		}
		*variable = *value
		variable.readOnly, variable.written = false, m.clock
		return
	}
	for i, item := range variable.Items {
		m.Assign(item, value.Items[i])
	}
}

// shape returns the width of a word's type, and whether it is signed.
func (m *Machine) shape(t types.Type) (bits int, signed bool) {
	basic := types.Default(t).(*types.Basic)
	if basic.Kind() == types.Bool {
		return boolBits, false
	}
	sizes := types.StdSizes{WordSize: int64(m.IntBits / 8)}
	return 8 * int(sizes.Sizeof(basic)), basic.Info()&types.IsUnsigned == 0
}

// Zero returns a new variable of a type.
func (m *Machine) Zero(t types.Type) *Value {
	m.spend(1)
	v := &Value{}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		bits, _ := m.shape(t)
		v.Word = words.Int(0, bits)
	case *types.Array:
		for range t.Len() {
			v.Items = append(v.Items, m.Zero(t.Elem()))
		}
	case *types.Struct:
		for field := range t.Fields() {
			v.Items = append(v.Items, m.Zero(field.Type()))
		}
	}
	return v
}
