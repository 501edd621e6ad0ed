package verify

import (
	"fmt"

	"github.com/invgen/invgen/internal/surface"
)

// extensionCalls returns the calls of an extension field's function. Its secrets are made
// from those of elements.
func extensionCalls(function surface.Name, v *values, longBatch int) []call {
	e, work := function.Extension, function.Call.Statement
	if function.Call.Secrets == surface.ExtensionElements {
		secrets := v.pairs()
		for i := range secrets {
			secrets[i].Load += fmt.Sprintf("; tracePairOf%s(%d)", e, i%2)
		}
		return []call{{function.ID, fmt.Sprintf("a, b, c := &traceInOf%s[0], &traceInOf%[1]s[1], &traceOutOf%[1]s[0]; _, _ = b, c; %s", e, work), secrets}}
	}
	batch := func(n int, dst, remark string) call {
		secrets := v.batches(n)
		for i := range secrets {
			secrets[i].Load += fmt.Sprintf("; traceBatchOf%s(%d)", e, n)
		}
		return call{fmt.Sprintf("%s of %d%s", function.ID, n, remark), fmt.Sprintf("dst, src := %sOf%s[:%d], traceInOf%[2]s[:%[3]d]; %s", dst, e, n, work), secrets}
	}
	return []call{batch(2, "traceIn", ", in place"), batch(longBatch, "traceOut", "")}
}
