// This program stores values of generated packages in every form that a user
// may have kept. Built again on other generated code, it opens them. Its
// argument is "store" or "open". The test supplies visitAll.
package main

import (
	"bytes"
	"encoding"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"log"
	"math/big"
	"os"
	"reflect"
	"slices"
	"strings"
)

func main() {
	log.SetFlags(0)
	visitAll()
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// A target is a generated package with one modulus.
type target[E any] struct {
	name     string
	m        *big.Int
	setBytes func(z *E, b []byte) (*E, error)
	inverse  func(z, x *E) *E
}

func visitFixed[E any, P interface {
	*E
	SetBytes([]byte) (*E, error)
	Inverse(*E) *E
}](name string, m *big.Int) {
	target[E]{
		name, m,
		func(z *E, b []byte) (*E, error) { return P(z).SetBytes(b) },
		func(z, x *E) *E { return P(z).Inverse(x) },
	}.visit()
	fmt.Println("visited", name)
}

// visitRuntime takes an odd and an even modulus of the full length, and a short one.
func visitRuntime[E, M any, P interface {
	*E
	SetBytes([]byte, *M) (*E, error)
	Inverse(*E, *M) *E
}](name string, bits uint, newModulus func([]byte) (*M, error)) {
	limit := new(big.Int).Lsh(big.NewInt(1), bits)
	for i, v := range []*big.Int{new(big.Int).Sub(limit, big.NewInt(1)), new(big.Int).Sub(limit, big.NewInt(2)), big.NewInt(3120)} {
		m, err := newModulus(v.Bytes())
		must(err)
		target[E]{
			fmt.Sprint(name, i), v,
			func(z *E, b []byte) (*E, error) { return P(z).SetBytes(b, m) },
			func(z, x *E) *E { return P(z).Inverse(x, m) },
		}.visit()
	}
	fmt.Println("visited", name)
}

// A record is one number in each stored form.
type record struct {
	Number           *big.Int
	Bytes, JSON, Gob []byte
	Limbs            []uint64
	Texts            []string // only under api: field
}

// A holder has an element in each place where an encoder may treat it
// differently.
type holder[E any] struct {
	Value   E
	Pointer *E
	Slice   []E
	Map     map[string]E
}

func (p target[E]) visit() {
	var records []record
	file := p.name + ".json"
	if os.Args[1] == "store" {
		for _, n := range numbers(p.m) {
			x, err := p.setBytes(new(E), n.FillBytes(bytesOf(new(E))))
			must(err)
			records = append(records, store(x, n))
		}
		data, err := json.Marshal(records)
		must(err)
		must(os.WriteFile(file, data, 0o666))
		return
	}
	data, err := os.ReadFile(file)
	must(err)
	must(json.Unmarshal(data, &records))
	if len(records) == 0 {
		log.Fatalf("%s is empty", file)
	}
	for _, r := range records {
		p.open(r)
	}
}

func numbers(m *big.Int) []*big.Int {
	one := big.NewInt(1)
	return []*big.Int{
		new(big.Int), one, new(big.Int).Sub(m, one), new(big.Int).Rsh(m, 1),
		new(big.Int).Exp(big.NewInt(11), big.NewInt(1001), m),
	}
}

func store[E any](x *E, n *big.Int) record {
	r := record{Number: n, Bytes: bytesOf(x)}
	limbs := reflect.ValueOf(*x)
	for i := 0; i < limbs.Len(); i++ {
		r.Limbs = append(r.Limbs, limbs.Index(i).Uint())
	}
	h := holder[E]{*x, x, []E{*x}, map[string]E{"x": *x}}
	var err error
	r.JSON, err = json.Marshal(&h)
	must(err)
	var stream bytes.Buffer
	must(gob.NewEncoder(&stream).Encode(&h))
	r.Gob = stream.Bytes()
	if field, ok := any(x).(encoding.TextMarshaler); ok {
		text, err := field.MarshalText()
		must(err)
		r.Texts = append(strings.Fields(fmt.Sprintf("%v %[1]d %[1]s %#[1]x", x)), string(text))
	}
	return r
}

// bytesOf calls Bytes, whose result has a type of its own in each package.
func bytesOf[E any](x *E) []byte {
	result := reflect.ValueOf(x).MethodByName("Bytes").Call(nil)[0]
	b := make([]byte, result.Len())
	reflect.Copy(reflect.ValueOf(b), result)
	return b
}

func (p target[E]) open(r record) {
	inverse := new(big.Int)
	inverse.ModInverse(r.Number, p.m) // It stays 0 if there is none.
	expect := func(form string, xs ...E) {
		for i := range xs {
			got, gotInverse := new(big.Int).SetBytes(bytesOf(&xs[i])), new(big.Int).SetBytes(bytesOf(p.inverse(new(E), &xs[i])))
			if got.Cmp(r.Number) != 0 || gotInverse.Cmp(inverse) != 0 {
				log.Fatalf("%s: %s: %v came back as %v, with the inverse %v", p.name, form, r.Number, got, gotInverse)
			}
		}
	}

	x, err := p.setBytes(new(E), r.Bytes)
	must(err)
	expect("bytes", *x)

	var y E
	for i, limb := range r.Limbs {
		reflect.ValueOf(&y).Elem().Index(i).SetUint(limb)
	}
	expect("limbs", y)

	var fromJSON, fromGob holder[E]
	must(json.Unmarshal(r.JSON, &fromJSON))
	must(gob.NewDecoder(bytes.NewReader(r.Gob)).Decode(&fromGob))
	for form, h := range map[string]holder[E]{"JSON": fromJSON, "gob": fromGob} {
		expect(form, h.Value, *h.Pointer, h.Slice[0], h.Map["x"])
	}

	for _, text := range r.Texts {
		var fromText, fromNumber E
		must(any(&fromText).(encoding.TextUnmarshaler).UnmarshalText([]byte(text)))
		must(json.Unmarshal([]byte(r.Number.String()), &fromNumber))
		expect("text", fromText, fromNumber)
	}

	// A program that has not been upgraded yet must be able to read new values. Only
	// a spec that newly asks for api: field changes what is written, and not in bytes.
	again := store(x, r.Number)
	newlyField := r.Texts == nil && again.Texts != nil
	if !bytes.Equal(again.Bytes, r.Bytes) || !newlyField && (!bytes.Equal(again.JSON, r.JSON) || !slices.Equal(again.Texts, r.Texts)) {
		log.Fatalf("%s: %v is now stored as %x, %s and %q", p.name, r.Number, again.Bytes, again.JSON, again.Texts)
	}
}
