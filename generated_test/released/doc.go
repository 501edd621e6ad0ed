// Package released tests that what worked with each released commit of invgen
// still works with the current tree: the emitted API, the library's API, flags
// and spec keys, stored values and specs, recorded specs, and regeneration in place.
//
// The test builds those commits, so it needs git and the repository's history.
// It runs under INVGEN_CI=1.
package released
