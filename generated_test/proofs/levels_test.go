package proofs

import (
	"slices"
	"strings"
	"testing"

	"github.com/invgen/invgen/internal/prove"
	"github.com/invgen/invgen/internal/prove/folder"
	"github.com/invgen/invgen/internal/testlevel"
)

// leveledEdits has the edits that each level adds. CI has run the plain ones already.
type leveledEdits struct{ plain, ci, full []edit }

func (l leveledEdits) run(t *testing.T) {
	sound := map[string]subject{}
	for _, e := range testlevel.Pick(l.plain, l.ci, slices.Concat(l.plain, l.ci, l.full)) {
		if sound[e.spec].files == nil {
			sound[e.spec] = generate(t, e.spec)
		}
		s := sound[e.spec]
		t.Run(e.name, func(t *testing.T) {
			t.Parallel()
			only := func(function string, _ folder.Build) bool { return function == e.function }
			report := s.edited(t, e.file, e.pattern, e.replacement).prove(t, prove.Options{Only: only, Build: e.build})
			if e.reason == "" && (len(report.Lines) != 1 || report.Lines[0].Verdict != prove.Proved) {
				t.Errorf("want it proved:\n%v", report)
			} else if e.reason != "" && (!report.Failed() || !strings.Contains(report.String(), e.reason)) {
				t.Errorf("want a failure with %q:\n%v", e.reason, report)
			}
		})
	}
}
