package faults

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// An asmSite is a fault in one amd64 instruction.
type asmSite struct {
	fault
	instead []string // the instructions that replace it
	data    string   // a directive that they need
}

type asmFile struct {
	name     string
	lines    []string
	routines []string
	rules    []rewrite
	sites    []*asmSite
}

var (
	routinePattern     = regexp.MustCompile(`^TEXT ·(\w+)\(SB\)`)
	macroPattern       = regexp.MustCompile(`^#define (\w+).*\\$`)
	dataPattern        = regexp.MustCompile(`^DATA (\S+)/8, \$(\w+)`)
	instructionPattern = regexp.MustCompile(`^\t([A-Z][A-Z0-9.]*) +([^;\\]*[^;\\ ])(; *\\)?$`)
)

// A rewrite spoils the instructions that match a pattern. Its result lists
// instructions between semicolons.
type rewrite struct {
	kind    kind
	pattern *regexp.Regexp
	result  string
}

func rule(k kind, pattern, result string) rewrite {
	return rewrite{k, regexp.MustCompile("^" + pattern + "$"), result}
}

var rewrites = []rewrite{
	rule(droppedCarry, `(ADCQ|ADCXQ|SBBQ) .*`, "CLC; $0"),
	// Adding 0 to 0 clears the overflow flag, and leaves the carry flag alone.
	rule(droppedCarry, `ADOXQ .*`, "MOVQ CX, M7; MOVL $$0, CX; ADOXQ CX, CX; MOVQ M7, CX; $0"),
	rule(droppedTerm, `(ADDQ|SUBQ|ORQ|XORQ) [^$].*, (\w+)`, "$1 $$0, $2"),
	rule(droppedTerm, `VPMADD52.*`, ""),
	rule(droppedTerm, `VP(?:ADD|SUB|OR)[DQ]?(?:\.BCST)? [^,]+, (\w+), (\w+)`, "VMOVAPS $1, $2"),
	rule(droppedStep, `(NOTQ|NEGQ) .*`, ""),
	rule(lostSign, `SARQ (.*)`, "SHRQ $1"),
	rule(lostSign, `VPSRAQ (.*)`, "VPSRLQ $1"),
	rule(maskAlwaysSet, `ANDQ [^,]+, (\w+)`, "ANDQ $$-1, $1"),
	rule(maskNeverSet, `ANDQ [^,]+, (\w+)`, "ANDQ $$0, $1"),
	rule(maskAlwaysSet, `VPAND[DQ]?(?:\.BCST)? [^,]+, (\w+), (\w+)`, "VMOVAPS $1, $2"),
	rule(maskAlwaysSet, `(V\w+)\.Z (.*), K\d, (\w+)`, "$1 $2, $3"),
	rule(maskNeverSet, `(?:VPCMP|VPTEST).*, (K\d)`, "KXORW $1, $1, $1"),
	rule(swappedMask, `(?:VPCMP|VPTEST).*, (K\d)`, "$0; KNOTW $1, $1"),
	rule(swappedMask, `VPANDN(.*)`, "VPAND$1"),
	rule(swappedMask, `(VPCMPGT\w) (\w+), (\w+), (\w+)`, "$1 $3, $2, $4"),
	rule(conditionNever, `VPMINUD \w+, (\w+), (\w+)`, "VMOVAPS $1, $2"),
	rule(wrongConstant, `VSHUFPS k, (.*)`, "VSHUFPS k^4, $1"),
	rule(conditionNever, `VPBLENDM\w [^,]+, (\w+), K\d, (\w+)`, "VMOVAPS $1, $2"),
	rule(conditionNever, `(CMOVQ\w+|J[^M]\w*) .*`, ""),
	rule(conditionAlways, `CMOVQ\w+ (.*)`, "MOVQ $1"),
	rule(conditionAlways, `JEQ (.*)`, "JMP $1"),
	rule(wrongConstant, `(\w+) \$0, (.*)`, "$1 $$1, $2"),
	// A macro's parameter may be 0, and a shift by −1 does not assemble.
	rule(wrongConstant, `(\w+) \$([a-z]+), (.*)`, "$1 $$($2+1), $3"),
	rule(wrongConstant, `(\w+) \$(0x0*[1-9a-f]\w*|const_\w+|[^0a-z][^,]*), (.*)`, "$1 $$(($2)-1), $3"),
}

// splitInstruction returns the instruction on a line, and what ties it to the
// next line of a macro.
func splitInstruction(line string) (instruction, continuation string, ok bool) {
	m := instructionPattern.FindStringSubmatch(line)
	if m == nil {
		return "", "", false
	}
	return m[1] + " " + m[2], m[3], true
}

func parseAssembly(name, text string, rules []rewrite) (*asmFile, error) {
	file := &asmFile{name: name, rules: rules, lines: strings.Split(text, "\n")}
	words, within := map[string]uint64{}, ""
	var chains carryChains
	for i, line := range file.lines {
		if m := routinePattern.FindStringSubmatch(line); m != nil {
			within, file.routines = m[1], append(file.routines, m[1])
		} else if m := macroPattern.FindStringSubmatch(line); m != nil {
			within = m[1]
		} else if m := dataPattern.FindStringSubmatch(line); m != nil {
			word, err := strconv.ParseUint(m[2], 0, 64)
			if err != nil {
				return nil, fmt.Errorf("%s:%d: %w", name, i+1, err)
			}
			words[m[1]] = word
		} else if instruction, _, ok := splitInstruction(line); ok {
			file.findSites(fault{file: name, line: i + 1, owner: within, text: instruction}, words, chains.starts(instruction))
		}
	}
	for _, s := range file.sites {
		s.routines = file.routines
	}
	return file, nil
}

// carryChains tracks which of ADX's two flags are known to be clear.
type carryChains struct{ carry, overflow bool }

// starts takes the next instruction, and reports whether it is the first of a
// chain, which has no carry to drop.
func (c *carryChains) starts(instruction string) (first bool) {
	switch op, _, _ := strings.Cut(instruction, " "); op {
	case "MULXQ", "MOVQ", "MOVL":
	case "ADCXQ":
		first, c.carry = c.carry, false
	case "ADOXQ":
		first, c.overflow = c.overflow, false
	default:
		*c = carryChains{op == "XORL", op == "XORL"}
	}
	return first
}

// findSites adds the faults of the instruction at a place, given the words of
// the file's tables by their addresses.
func (file *asmFile) findSites(place fault, words map[string]uint64, startsChain bool) {
	add := func(k kind, instead, data string) {
		place.kind = k
		list := strings.FieldsFunc(instead, func(r rune) bool { return r == ';' })
		file.sites = append(file.sites, &asmSite{place, list, data})
	}
	for _, r := range file.rules {
		if r.pattern.MatchString(place.text) && (r.kind != droppedCarry || !startsChain) {
			add(r.kind, r.pattern.ReplaceAllString(place.text, r.result), "")
		}
	}
	op, operands, _ := strings.Cut(place.text, " ")
	source, _, _ := strings.Cut(operands, ",")
	readsOneWord := op != "LEAQ" && (op[0] != 'V' || strings.Contains(op, "BCST") || strings.Contains(op, "BROADCAST"))
	if word, ok := words[source]; ok && readsOneWord {
		symbol := fmt.Sprintf("planted%d<>", place.line)
		add(wrongConstant, strings.Replace(place.text, source, symbol+"(SB)", 1),
			fmt.Sprintf("DATA %s(SB)/8, $%#x\nGLOBL %[1]s(SB), RODATA|NOPTR, $8\n", symbol, word^1))
	}
}
