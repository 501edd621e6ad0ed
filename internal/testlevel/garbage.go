package testlevel

import (
	"os"
	"runtime/debug"
)

// The generator, the prover and Go's own tools make much garbage and keep little. They take
// up to a third less time if tests, and the programs that those start, collect it less often.
func init() {
	if os.Getenv("GOGC") == "" && os.Setenv("GOGC", "400") == nil {
		debug.SetGCPercent(400)
	}
}
