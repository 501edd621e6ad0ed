// Package faults tests that the tests of an emitted package can fail. It plants
// faults in the package's Go and amd64 assembly, one at a time, and runs them.
//
//	go test -v ./generated_test/faults
//
// plants a small seeded sample. INVGEN_CI=1 plants more, in more packages, and
// INVGEN_FULL=1 the most. INVGEN_SEED=n draws another sample.
//
// Many faults change no result: a carry may never be set, and a block size is
// free. So a fault that survives goes on to an audit, a far longer comparison
// with math/big that shares no code with the emitted tests. If that finds a
// wrong result, this test fails. With -v it lists the other survivors.
//
// The code for a run-time modulus gets a list of faults instead of a sample, and
// its tests must catch each one.
//
// To survive the audit is no proof of being harmless.
package faults
