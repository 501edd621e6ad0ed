// Package tracetest holds the rule for tests that need a tracer.
package tracetest

import (
	"errors"
	"os"
	"runtime"
	"testing"

	"github.com/invgen/invgen/internal/testlevel"
	"github.com/invgen/invgen/internal/trace"
)

// Check ends the test if err is not nil. It skips if err only says that this
// machine cannot trace, except under CI=true on linux/amd64, where a skip would
// hide that nothing was checked.
func Check(t testing.TB, err error) {
	t.Helper()
	if err == nil {
		return
	}
	var unavailable *trace.UnavailableError
	required := os.Getenv("CI") == "true" && runtime.GOOS == "linux" && runtime.GOARCH == "amd64"
	if errors.As(err, &unavailable) && !required {
		t.Skip(err)
	}
	t.Fatal(err)
}

// Need ends the test, as [Check] does, unless arch can be traced. Tests for
// arm64 need more than Go, so they run only under INVGEN_CI=1.
func Need(t testing.TB, arch trace.Arch) {
	t.Helper()
	if arch == trace.ARM64 {
		testlevel.NeedCI(t, "qemu-aarch64")
	}
	Check(t, trace.Available(arch))
}
