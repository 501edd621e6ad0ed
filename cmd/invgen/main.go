// Invgen generates a Go package that inverts numbers modulo one fixed modulus,
// or modulo any of one size.
//
// Usage:
//
//	invgen FILE [-out DIR]
//	invgen -modulus EXPR -package NAME [-out DIR]
//	invgen -check DIR | -prove [-strict] DIR | -verify DIR
//
// A spec is a small YAML file. With
//
//	modulus: 2^255 - 19
//
// in field.yaml, "invgen field.yaml" writes package field to a folder of
// that name beside the spec. Every key of the spec has a flag, which overrides
// it. To add the code to a package of your own instead, put this line in one
// of its files:
//
//	//go:generate go tool invgen -spec field.yaml -out .
//
// Invgen replaces and removes only files that it generated, and a failure or
// an interruption leaves the folder as it was. Under go generate, a Go file that
// is no longer needed is emptied instead of removed, and can then be deleted.
//
// The flags -check, -prove, -explain, -print-chain and -compare write nothing, and
// -verify tests what it has written; "invgen -h" describes them. Each also takes
// the folder of a generated package in place of a spec. It then works by the spec
// that the package records, and even -verify writes nothing.
//
// The exit status is 0 on success; 1 for a bad spec, a failure or drift; and 2
// for bad usage.
package main

import (
	"context"
	"errors"
	"flag"
	"io"
	"os"
	"os/signal"

	"github.com/invgen/invgen/spec"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

func main() {
	surviveClosedPipes()
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals()...)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	c := command{stdout: stdout, stderr: stderr, progress: newProgress(stderr)}
	fail := func(status int, message string) int {
		c.note("%s", message)
		return status
	}
	var err error
	c.options, err = parseFlags(args)
	switch advice := quotingAdvice(args); {
	case errors.Is(err, flag.ErrHelp):
		c.action = (*command).help
	case err != nil:
		c.note("invgen: %v", err)
		if advice != "" {
			c.note("invgen: %s", advice)
		}
		return fail(exitUsage, "Run invgen -h for help.")
	case advice != "" && underGoGenerate():
		c.note("invgen: %s", advice) // The quotes may be meant, so carry on.
	}
	switch err := c.action(&c, ctx); {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		return fail(exitFailure, "invgen: interrupted")
	case isClosedPipe(err):
		return exitFailure // The reader has all it wants, as after "| head".
	case isAboutFlag(err):
		return fail(exitFailure, "invgen: "+err.Error())
	default:
		return fail(exitFailure, err.Error())
	}
}

// isAboutFlag reports whether err is placed at a flag, and so names no file.
func isAboutFlag(err error) bool {
	fault, ok := errors.AsType[*spec.Error](err)
	return ok && fault.Flag != ""
}
