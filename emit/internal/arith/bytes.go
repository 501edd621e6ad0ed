package arith

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/invgen/invgen/emit/internal/word"
)

// A byteOrder is a way to lay a number out in bytes.
type byteOrder struct {
	name   string
	suffix string // of the emitted names
	big    bool
}

// bytes returns the helpers that move limbs to and from bytes. They are spelled so that
// Go's compiler moves a word at once, without an import of encoding/binary.
func (w *Writer) bytes() (decls []jen.Code) {
	for _, o := range []byteOrder{{"big-endian", "", true}, {"little-endian", "LE", false}} {
		decls = append(decls, w.getLimbs(o), w.getWord(o), w.putLimbs(o), w.putWord(o))
	}
	return decls
}

var encoded = word.Var("b")

// place returns where, among size bytes, those from weight 256^low on begin, if they are count.
func (o byteOrder) place(size, low, count int) int {
	if o.big {
		return size - low - count
	}
	return low
}

// bytesOf returns the count bytes from weight 256^low on, lowest first.
func (o byteOrder) bytesOf(size, low, count int) (list word.Num) {
	for i := range count {
		list = append(list, encoded.At(word.Int(o.place(size, low+i, 1))))
	}
	return list
}

// eachLimb visits the limbs that have all their bytes in an encoding, with the slice that
// begins with those. It then visits the top limb with its bytes, if it has fewer.
func (w *Writer) eachLimb(b *word.Block, o byteOrder, whole func(b *word.Block, limb, from word.Expr), short func(limb word.Expr, bytes word.Num)) {
	size, each := w.ring.Size, w.W/8
	b.Unroll = w.ring.UnrolledProduct() // a package that loops there is meant to be short
	b.Each(0, size/each, func(b *word.Block, i word.Expr) {
		at := word.Int(each).Mul(i)
		if o.big {
			at = word.Int(size - each).Sub(at)
		}
		whole(b, z.At(i), encoded.From(at))
	})
	if rest := size % each; rest > 0 {
		short(z.At(word.Int(size/each)), o.bytesOf(size, size-rest, rest))
	}
}

func (w *Writer) getLimbs(o byteOrder) jen.Code {
	name := "getLimbs" + o.suffix
	doc := fmt.Sprintf("%s sets the limbs of z to the %s number in the first Size bytes of b.", name, o.name)
	return w.Func(doc, method(name, "b []byte", ""), func(b *word.Block) {
		if w.ring.UnrolledProduct() { // one check of the length then serves every limb
			b.Set(encoded, encoded.Range(word.Zero, word.Var("Size")))
		}
		w.eachLimb(b, o,
			func(b *word.Block, limb, from word.Expr) { b.Set(limb, word.Call("getWord"+o.suffix, from)) },
			func(limb word.Expr, bytes word.Num) { b.Set(limb, w.joinBytes(bytes)) })
	})
}

func (w *Writer) putLimbs(o byteOrder) jen.Code {
	name := "putLimbs" + o.suffix
	doc, directive := fmt.Sprintf("%s writes the limbs of z, as they are, in %s order.", name, o.name), jen.Null()
	if w.W == 32 || w.ring.Size < 16 { // any other is too large already
		doc, directive = doc+"\nInlined, it could make its caller too large to inline.", jen.Comment("//go:noinline").Line()
	}
	return directive.Add(w.Func(doc, method(name, "b *[Size]byte", ""), func(b *word.Block) {
		w.eachLimb(b, o,
			func(b *word.Block, limb, from word.Expr) { b.Do(word.Call("putWord"+o.suffix, from, limb)) },
			func(limb word.Expr, bytes word.Num) { splitWord(b, bytes, limb) })
	}))
}

func (w *Writer) getWord(o byteOrder) jen.Code {
	sig := word.Signature{Name: "getWord" + o.suffix, Params: "b []byte", Results: w.Word()}
	return w.Func(fmt.Sprintf("%s reads a %s word. The compiler makes it one load.", sig.Name, o.name), sig, func(b *word.Block) {
		w.requireWord(b)
		b.Return(w.joinBytes(o.bytesOf(w.W/8, 0, w.W/8)))
	})
}

func (w *Writer) putWord(o byteOrder) jen.Code {
	sig := word.Signature{Name: "putWord" + o.suffix, Params: "b []byte, v " + w.Word()}
	return w.Func(fmt.Sprintf("%s writes a %s word. The compiler makes it one store.", sig.Name, o.name), sig, func(b *word.Block) {
		w.requireWord(b)
		splitWord(b, o.bytesOf(w.W/8, 0, w.W/8), word.Var("v"))
	})
}

// requireWord checks the length of b once, since a check between two bytes keeps them apart.
func (w *Writer) requireWord(b *word.Block) {
	b.Set(encoded, encoded.Range(word.Zero, word.Int(w.W/8)))
}

func (w *Writer) joinBytes(bytes word.Num) word.Expr {
	joined := word.Zero
	for i, one := range bytes {
		joined = joined.Or(word.Call(w.Word(), one).Shl(8 * i))
	}
	return joined
}

func splitWord(b *word.Block, bytes word.Num, v word.Expr) {
	var values word.Num
	for i := range bytes {
		values = append(values, word.Call("byte", v.Shr(8*i)))
	}
	b.Store(bytes, values)
}
