package plan

import (
	"fmt"
	"hash/maphash"
	"reflect"
)

// Freeze notes all that the plan holds, through every pointer, slice and map. It
// returns a check that fails once any of that has changed, and names the field.
func (p *Plan) Freeze() (check func() error) {
	fields := reflect.ValueOf(p).Elem()
	noted := make([]uint64, fields.NumField())
	for i := range noted {
		noted[i] = digest(fields.Field(i))
	}
	return func() error {
		for i := range noted {
			if digest(fields.Field(i)) != noted[i] {
				return fmt.Errorf("the plan's field %s was changed", fields.Type().Field(i).Name)
			}
		}
		return nil
	}
}

var digestSeed = maphash.MakeSeed()

// digest hashes all that a value reaches, which must not include the value itself.
// Addresses count, since gates are compared by theirs.
func digest(v reflect.Value) (sum uint64) {
	mix := func(word uint64) { sum = maphash.Comparable(digestSeed, [2]uint64{sum, word}) }
	switch kind := v.Kind(); {
	case v.CanUint():
		return v.Uint()
	case v.CanInt():
		return uint64(v.Int())
	case kind == reflect.Pointer && !v.IsNil():
		mix(uint64(v.Pointer()))
		mix(digest(v.Elem()))
	case kind == reflect.Interface && !v.IsNil():
		mix(maphash.String(digestSeed, v.Elem().Type().String()))
		mix(digest(v.Elem()))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			mix(digest(v.Field(i)))
		}
	case kind == reflect.Slice && !v.IsNil(), kind == reflect.Array:
		mix(uint64(v.Len()))
		for i := range v.Len() {
			mix(digest(v.Index(i)))
		}
	case kind == reflect.Map:
		for key, value := range v.Seq2() { // a sum, since they come in any order
			sum += maphash.Comparable(digestSeed, [2]uint64{digest(key), digest(value)})
		}
	default:
		return maphash.String(digestSeed, fmt.Sprint(v))
	}
	return sum
}
