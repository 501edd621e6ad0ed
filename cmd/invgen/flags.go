package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/invgen/invgen/internal/suggest"
	"github.com/invgen/invgen/spec"
)

// options is what the command line asks for.
type options struct {
	mode
	specPath  string
	out       string
	overrides []spec.Override
	recorded  bool // the argument is the folder out, whose package records the spec
	strict    bool // -prove must prove all that promises constant time
}

// overridden reports whether a flag sets the spec's key.
func (o options) overridden(key string) bool {
	return slices.ContainsFunc(o.overrides, func(v spec.Override) bool { return v.Key == key })
}

// A mode is one of the things that invgen can do.
type mode struct {
	flag      string
	action    func(*command, context.Context) error
	needsSpec bool
	needsName bool // whether the package's name matters
}

var (
	defaultMode = mode{"", (*command).generate, true, true}

	modes = []mode{
		{"check", (*command).check, true, true},
		{"verify", (*command).verify, true, true},
		{"prove", (*command).prove, true, true},
		{"explain", (*command).explain, true, false},
		{"print-chain", (*command).printChain, true, false},
		{"compare", (*command).compare, true, false},
		{"list", (*command).list, false, false},
		{"version", (*command).version, false, false},
	}

	valueKeys = []string{
		"modulus", "bits", "word-size", "algorithm", "api", "package", "representation",
		"architectures", "non-square", "factors", "exponents", "extensions", "chain", "extras", "header",
	}
	booleanKeys = []string{"constant-time", "assembly"}
)

// parseFlags returns flag.ErrHelp for -h.
func parseFlags(args []string) (options, error) {
	o := options{mode: defaultMode}
	flags := flag.NewFlagSet("invgen", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Func("spec", "", func(path string) error {
		if o.specPath != "" {
			return errors.New("there is already a spec; run invgen once for each")
		}
		o.specPath = path
		return nil
	})
	flags.StringVar(&o.out, "out", "", "")
	flags.BoolVar(&o.strict, "strict", false, "")
	for _, key := range slices.Concat(valueKeys, booleanKeys) {
		define := flags.Func
		if slices.Contains(booleanKeys, key) {
			define = flags.BoolFunc
		}
		for _, name := range bothSpellings(key) {
			define(name, "", func(value string) error {
				o.overrides = append(o.overrides, spec.Override{Key: key, Value: value})
				return nil
			})
		}
	}
	chosen := make([]bool, len(modes))
	for i, m := range modes {
		for _, name := range bothSpellings(m.flag) {
			flags.BoolVar(&chosen[i], name, false, "")
		}
	}

	var operands []int // the places of the arguments that belong to no flag
	for rest := args; len(rest) > 0; {
		if err := flags.Parse(rest); err != nil {
			return o, explainFlagError(flags, err)
		}
		if rest = flags.Args(); len(rest) > 0 {
			operands, rest = append(operands, len(args)-len(rest)), rest[1:]
		}
	}
	for i, m := range modes {
		if !chosen[i] {
			continue
		}
		if o.flag != "" {
			return o, fmt.Errorf("-%s and -%s do different jobs; give one of them", o.flag, m.flag)
		}
		o.mode = m
	}
	for _, i := range operands {
		if err := o.takeOperand(args, i); err != nil {
			return o, err
		}
	}
	switch {
	case o.strict && o.flag != "prove":
		return o, errors.New("-strict goes with -prove; add -prove, or remove -strict")
	case o.needsSpec && o.specPath == "" && !o.recorded && !o.overridden("modulus"):
		return o, errors.New("there is no spec; give its file, or -modulus EXPR and -package NAME, or with -check, -prove or -verify a package's folder")
	}
	return o, nil
}

func bothSpellings(name string) []string {
	return slices.Compact([]string{name, strings.ReplaceAll(name, "-", "_")})
}

func explainFlagError(flags *flag.FlagSet, err error) error {
	given, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: ")
	if !unknown {
		return err
	}
	var names []string
	flags.VisitAll(func(f *flag.Flag) {
		if !strings.Contains(f.Name, "_") {
			names = append(names, "-"+f.Name)
		}
	})
	return fmt.Errorf("unknown flag %s; %s", given, suggest.Hint(given, names, "remove it"))
}

// switchValue matches what people put after a flag that takes its value with =.
var switchValue = regexp.MustCompile(`(?i)^(true|false|yes|no|y|n|on|off|1|0|scalar)$`)

// takeOperand takes args[i], which belongs to no flag, as the spec's file or as
// the folder of a generated package. If it can be neither, it guesses why.
func (o *options) takeOperand(args []string, i int) error {
	arg, previous := args[i], ""
	if i > 0 && strings.HasPrefix(args[i-1], "-") {
		previous = strings.ReplaceAll(strings.TrimLeft(args[i-1], "-"), "_", "-")
	}
	info, err := os.Stat(arg)
	folder, taken := err == nil && info.IsDir(), o.specPath != "" || o.recorded
	var remedy string
	switch {
	case slices.Contains(booleanKeys, previous) && switchValue.MatchString(arg):
		remedy = fmt.Sprintf("write -%s=%s", previous, arg)
	case !o.needsSpec:
		remedy = fmt.Sprintf("-%s takes none", o.flag)
	case arg == "" || err != nil && (taken || o.overridden("modulus")):
		remedy = "it names no file, so put double quotes around a value that has spaces"
	case o.recorded || taken && !folder:
		remedy = "there is already a spec, so run invgen once for each"
	case !folder:
		o.specPath = arg
		return nil
	case o.flag == "":
		remedy = "it is a folder, so add -check, -prove or -verify, or give a spec and put -out before it"
	case taken || o.out != "" || o.overrides != nil:
		remedy = "a folder brings its own spec, so give it alone, or give a spec and name the folder with -out"
	default:
		o.out, o.recorded = arg, true
		return nil
	}
	return fmt.Errorf("unexpected argument %q; %s", arg, remedy)
}
