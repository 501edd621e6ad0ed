package main

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

//go:embed help.txt
var helpText string

func (c *command) help(context.Context) error { return c.printf("%s", helpText) }

func (c *command) version(context.Context) error {
	version := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		version = info.Main.Version
	}
	return c.printf("invgen %s\n", version)
}

func (c *command) list(context.Context) error {
	var lines []string
	row := func(name, middle, last string) {
		lines = append(lines, strings.TrimSpace(fmt.Sprintf("%-22s %-14s %s", name, middle, last)))
	}
	row("PRESET", "BITS", "ALSO CALLED")
	for _, p := range spec.Presets() {
		aliases := strings.Join(p.Aliases, ", ")
		if strings.Contains(p.Name, ".") {
			aliases = "" // the row above has them
		}
		row(p.Name, fmt.Sprint(p.Modulus.BitLen()), aliases)
	}
	row("", "", "")
	row("ALGORITHM", "INVERSE IS", "MODULI")
	for _, a := range emit.Algorithms() {
		row(a.Name, timing(a.ConstantTime), a.Moduli)
	}
	for _, kind := range []surface.Kind{surface.Fixed, surface.Runtime} {
		row("", "", "")
		row("FUNCTION", "FROM API", map[surface.Kind]string{surface.Fixed: "WITH A FIXED MODULUS", surface.Runtime: "WITH MODULUS: RUNTIME"}[kind])
		for _, n := range surface.All(kind) {
			if n.IsFunction() {
				row(surface.Short(n.ID), cmp.Or(string(n.Set), "a list"), strings.TrimSuffix(timing(n.Timing.Constant)+"; needs "+n.Needs, "; needs "))
			}
		}
	}
	return c.printf("%s\n", strings.Join(lines, "\n"))
}

func timing(constant bool) string {
	if constant {
		return "constant-time"
	}
	return "variable-time"
}
