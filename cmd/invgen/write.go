package main

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/invgen/invgen/internal/outdir"
)

// write generates the package, puts it in its folder and says what it did.
func (c *command) write(ctx context.Context) (output, error) {
	o, err := c.build(ctx)
	if err != nil {
		return o, err
	}
	previous, err := outdir.ReadPrevious(o.dir)
	if err != nil {
		return o, err
	}
	var emptied []string
	if underGoGenerate() {
		emptied, err = outdir.WriteKeepingNames(ctx, o.dir, o.pkg.Name, o.files)
	} else {
		err = outdir.Write(ctx, o.dir, o.files)
	}
	if err != nil {
		return o, err
	}
	switch old := previous.Modulus; {
	case old == nil:
	case o.spec.Runtime:
		c.note("%s: replaced a package for another modulus: it was %s, and is now given at run time", o.dir, abridge(old))
	case old.Cmp(o.spec.Modulus) != 0:
		c.note("%s: replaced a package for another modulus: it was %s, and is now %s", o.dir, abridge(old), abridge(o.spec.Modulus))
	}
	if len(emptied) > 0 {
		c.note("%s: emptied the files that are no longer needed, which you can delete: %s", o.dir, strings.Join(emptied, " "))
	}
	for _, line := range o.pkg.Advice {
		c.note("%s: %s", o.dir, line)
	}
	return o, c.printf("%s: package %s, %d bits, %s, %s\n", o.dir, o.pkg.Name, o.pkg.Bits, o.pkg.Algorithm, timing(o.pkg.ConstantTime))
}

// abridge gives a short number in full, and the two ends of a long one.
func abridge(x *big.Int) string {
	const end = 12 // hex digits
	digits := x.Text(16)
	if len(digits) <= 2*end {
		return x.String()
	}
	return fmt.Sprintf("0x%s...%s (%d bits)", digits[:end], digits[len(digits)-end:], x.BitLen())
}
