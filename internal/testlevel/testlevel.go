// Package testlevel tells tests how much to run. CI runs every test twice: at the
// plain level, and then at its own.
package testlevel

import (
	"os"
	"testing"
)

// Full reports whether INVGEN_FULL=1 asks for everything.
func Full() bool { return os.Getenv("INVGEN_FULL") == "1" }

// CI reports whether INVGEN_CI=1 asks for the wider run, which needs more than
// Go: qemu-user, Node, a C compiler and golangci-lint.
func CI() bool { return os.Getenv("INVGEN_CI") == "1" }

// NeedCI skips a test outside CI's run, for want of what is named.
func NeedCI(t testing.TB, what string) {
	t.Helper()
	if !CI() {
		t.Skipf("needs %s; set INVGEN_CI=1", what)
	}
}

// Once spares CI's run a slow test that is the same at every level, and so has
// just passed in the plain one.
func Once(t testing.TB) {
	t.Helper()
	if CI() && !Full() {
		t.Skip("the plain run has this test; unset INVGEN_CI")
	}
}

// Slow keeps a test out of the plain run, which must be short.
func Slow(t testing.TB) {
	t.Helper()
	if !CI() && !Full() {
		t.Skip("this is slow; set INVGEN_CI=1")
	}
}

// Pick returns the value for this run: a plain one, CI's, or the full one.
func Pick[T any](plain, ci, full T) T {
	switch {
	case Full():
		return full
	case CI():
		return ci
	}
	return plain
}
