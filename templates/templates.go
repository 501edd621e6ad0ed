// Package templates holds the parts of an emitted package whose text does not
// depend on the number of limbs. It serves package emit and is no API.
//
//	fixed/    code for a modulus that the spec gives
//	runtime/  code for a modulus that comes at run time
//	shared/   code for both
//	tests/    the emitted tests, in the same three folders
//
// A package is written from the shared folders and those of its own kind, and no
// name may be in two of them. NAME.go.tmpl gives Go declarations. The other files
// define pieces of text: seam.tmpl has those in which a shared template differs
// between the kinds, and common.tmpl those that both kinds include.
package templates

import "embed"

// Files holds the templates.
//
//go:embed fixed runtime shared tests
var Files embed.FS
