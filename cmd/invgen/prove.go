package main

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/invgen/invgen/emit"
	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/surface"
	"github.com/invgen/invgen/spec"
)

func (c *command) prove(ctx context.Context) error {
	subject, err := compute(ctx, c, "reading the spec", func(_ context.Context, s *spec.Spec) (surface.Package, error) { return described(s) })
	if err != nil {
		return err
	}
	dir := c.folder(subject.Spec.Package)
	files, err := folder.Read(dir)
	if err != nil {
		return err
	}
	var latest atomic.Pointer[string]
	latest.Store(&subject.Spec.Package)
	stop := c.progress.follow(func() string { return "proving " + *latest.Load() })
	report, err := prove.Package(ctx, subject, files, prove.Options{Progress: func(function string) { latest.Store(&function) }})
	if stop(); err != nil {
		return err
	}
	if err := c.printf("%v", report); err != nil {
		return err
	}
	switch unproved := report.Unproved(); {
	case report.Failed():
		return fmt.Errorf("%s: the proof failed. If the package was edited or is out of date, -check will say so", dir)
	case c.strict && len(unproved) > 0:
		return fmt.Errorf("%s: -strict asks for a proof of each of these too: %s", dir, strings.Join(unproved, ", "))
	}
	return nil
}

// described resolves a spec, and refuses one whose algorithm does not exist or fit.
func described(s *spec.Spec) (surface.Package, error) {
	s, err := s.Resolve()
	if err != nil {
		return surface.Package{}, err
	}
	for _, a := range emit.Fitting(s) {
		if a.Name == s.Algorithm {
			p := surface.Describe(s, a.Name, a.ConstantTime)
			return p, surface.CheckFunctions(p)
		}
	}
	return surface.Package{}, s.Errorf("algorithm", "%s is no algorithm for this spec; see -list", s.Algorithm)
}
