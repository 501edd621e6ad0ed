package faults

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A kind is a sort of mistake.
type kind string

const (
	droppedCarry      kind = "dropped carry"
	droppedTerm       kind = "dropped term"
	droppedStep       kind = "dropped step"
	wrongConstant     kind = "wrong constant"
	lostSign          kind = "lost sign"
	maskAlwaysSet     kind = "mask always set"
	maskNeverSet      kind = "mask never set"
	swappedMask       kind = "swapped mask"
	conditionAlways   kind = "condition always true"
	conditionNever    kind = "condition never true"
	reversedCondition kind = "reversed condition"
	edited            kind = "edited"

	// These change the structure of the code, and leave its tokens alone.
	droppedStatement  kind = "dropped statement"
	repeatedStatement kind = "repeated statement"
	swappedStatements kind = "swapped statements"
	movedStatement    kind = "moved statement"
	skippedTurn       kind = "statement skipped in one turn"
	doubledTurn       kind = "statement repeated in one turn"
	swappedInTurn     kind = "variables swapped in one turn"
)

// A fault is one mistake at one place.
type fault struct {
	kind  kind
	file  string
	line  int
	owner string // the function, macro or variable around it
	text  string // what it spoils

	// routines lists the assembly functions of the fault's file.
	routines []string

	// id chooses the fault at run time. It is 0 unless the fault is planted.
	id int
}

func (f *fault) String() string {
	return fmt.Sprintf("%s:%d: %s: %s: %s", f.file, f.line, f.owner, f.kind, strings.Join(strings.Fields(f.text), " "))
}

// sample returns up to n faults, in their order, and numbers them from 1. It
// draws from each owner in turn, so that unrolled products do not crowd out
// the short functions.
func sample(all []*fault, n int, random *rand.Rand) (chosen []*fault) {
	var owners [][]*fault
	index := map[[2]string]int{}
	for _, i := range random.Perm(len(all)) {
		key := [2]string{all[i].file, all[i].owner}
		if _, ok := index[key]; !ok {
			index[key], owners = len(owners), append(owners, nil)
		}
		owners[index[key]] = append(owners[index[key]], all[i])
	}
	drawn := map[*fault]bool{}
	for turn := 0; len(drawn) < min(n, len(all)); turn++ {
		for _, owner := range owners {
			if turn < len(owner) && len(drawn) < n {
				drawn[owner[turn]] = true
			}
		}
	}
	for _, f := range all {
		if drawn[f] {
			chosen = append(chosen, f)
			f.id = len(chosen)
		}
	}
	return chosen
}
