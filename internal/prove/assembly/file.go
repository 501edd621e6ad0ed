// Package assembly reads Go assembly from its text, and runs it on the words of package
// words. It understands this subset, and refuses all else:
//
//	Token      an ASCII name or number, or one of ( ) , : ; . $ + - * | / < > << ->
//	Directive  #include of textflag.h or go_asm.h, or #define; no macro takes an empty argument
//	Number     decimal or hex, or an expression of them with + - * | and <<
//	Statement  a label, an instruction, TEXT, or DATA and GLOBL for a table of the file's own
//	Operand    one of each [Kind]
//	Routine    instructions that each have a rule in amd64.go, avx.go or arm64.go
//
// No instruction in a file may name a symbol of another file. Only a routine that is
// proved must lie within the last two lines.
//
// As it runs, it checks that no jump or address depends on a secret, that every access
// is within its region, and that nothing is read before it is set.
package assembly

import (
	"crypto/sha256"
	"go/constant"
	gotoken "go/token"
	"go/types"
	"io"
	"math/big"
	"regexp"
	"strings"
)

// An Arch is a value of GOARCH.
type Arch string

// The architectures.
const (
	AMD64 Arch = "amd64"
	ARM64 Arch = "arm64"
)

// A File is a parsed file of assembly.
type File struct {
	Name      string
	Arch      Arch
	Functions []*Function

	// Meaning is the same for two builds only if the file's text expands alike in them.
	Meaning [sha256.Size]byte

	tables   map[Space]*table
	text     *preprocessor
	numbers  map[string]*big.Int
	operands map[string][]Operand // by their text; instructions share them
}

type table struct {
	words    map[int]*big.Int
	size     int
	readOnly bool
}

// A Function is the code from one TEXT to the next.
type Function struct {
	File            *File
	Name            string
	Line            int
	Frame, ArgBytes int
	Code            []Instruction
	Labels          map[string]int
}

// An Instruction has its operands in Go's order.
type Instruction struct {
	Op       string
	Operands []Operand
	Line     int

	// These say where it comes from, which a proof may take as a hint. Macro is the
	// outermost one. Step numbers the uses of [StepMacro] from 1, and is 0 outside them.
	Macro string
	Step  int
}

func (in Instruction) String() string {
	var operands []string
	for _, o := range in.Operands {
		operands = append(operands, o.Text)
	}
	return in.Op + " " + strings.Join(operands, ", ")
}

const readOnlyFlag, noSplitFlag, noPointerFlag = 8, 4, 16

// Parse reads a file. constants are the integer constants of its Go package.
func Parse(name, text string, arch Arch, constants map[string]*big.Int) (file *File, err error) {
	defer catch(&err)
	p := &preprocessor{file: name, macros: map[string]macro{}, constants: constants}
	file = &File{Name: name, Arch: arch, tables: map[Space]*table{}, text: p, numbers: map[string]*big.Int{}, operands: map[string][]Operand{}}
	meaning := sha256.New()
	_, _ = io.WriteString(meaning, name+" "+string(arch)+" ") // a hash does not fail
	p.run(text, func(tokens []token) {
		_, _ = io.WriteString(meaning, join(tokens))
		for start, end := 0, 0; end < len(tokens); end++ {
			if tokens[end].text == ";" {
				file.statement(tokens[start:end])
				start = end + 1
			}
		}
	})
	meaning.Sum(file.Meaning[:0])
	return file, nil
}

var (
	textPattern  = regexp.MustCompile(`^·(\w+)\(SB\),([^,]+),\$(\d{1,7})-(\d{1,4})$`)
	dataPattern  = regexp.MustCompile(`^(` + name + `<>)\+(\d{1,7})\(SB\)/8,\$([^,]+)$`)
	globlPattern = regexp.MustCompile(`^(` + name + `<>)\(SB\),([^,]+),\$(\d{1,7})$`)
)

func (f *File) statement(tokens []token) {
	for len(tokens) > 1 && tokens[1].text == ":" {
		fn := f.current(tokens[0])
		if _, taken := fn.Labels[tokens[0].text]; taken {
			f.text.fail(tokens[0], "this label is defined twice")
		}
		fn.Labels[tokens[0].text], tokens = len(fn.Code), tokens[2:]
	}
	if len(tokens) == 0 {
		return
	}
	first, rest := tokens[0], tokens[1:]
	for i, t := range tokens {
		if symbol, ok := strings.CutPrefix(t.text, "·"); ok && (i != 1 || first.text != "TEXT") {
			f.text.fail(t, "this could change %s, and assembly may name only the tables in its own file", symbol)
		} else if t.text == ":" {
			f.text.fail(t, "the prover does not understand this label")
		}
	}
	match := func(pattern *regexp.Regexp) []string {
		m := pattern.FindStringSubmatch(join(rest))
		if m == nil {
			f.text.fail(first, "the prover does not understand this %s", first.text)
		}
		return m
	}
	number := func(text string) *big.Int {
		v := f.number(text)
		if v == nil {
			f.text.fail(first, "%s is not a number that fits in a word", text)
		}
		return v
	}
	small := func(text string) int { return int(number(text).Int64()) }

	switch first.text {
	case "TEXT":
		m := match(textPattern)
		if small(m[2])&^noSplitFlag != 0 || small(m[3])%8 != 0 {
			f.text.fail(first, "the prover does not understand this function's flags or frame")
		}
		f.Functions = append(f.Functions, &Function{File: f, Name: m[1], Line: first.line, Frame: small(m[3]), ArgBytes: small(m[4]), Labels: map[string]int{}})
	case "DATA":
		m := match(dataPattern)
		t, offset := f.table(Space(m[1])), small(m[2])
		if offset%8 != 0 || t.words[offset/8] != nil {
			f.text.fail(first, "this word overlaps another")
		}
		t.words[offset/8] = number(m[3])
	case "GLOBL":
		m := match(globlPattern)
		t := f.table(Space(m[1]))
		if t.size != 0 {
			f.text.fail(first, "this table is declared twice")
		}
		t.size, t.readOnly = small(m[3]), small(m[2])&^noPointerFlag == readOnlyFlag
	default:
		in := Instruction{Op: first.text, Line: first.line, Macro: first.macro, Step: first.step}
		for ; len(rest) > 1 && rest[0].text == "."; rest = rest[2:] {
			in.Op += "." + rest[1].text
		}
		in.Operands = f.operandsIn(rest)
		fn := f.current(first)
		fn.Code = append(fn.Code, in)
	}
}

func (f *File) current(at token) *Function {
	if len(f.Functions) == 0 {
		f.text.fail(at, "%q stands outside any function", at.text)
	}
	return f.Functions[len(f.Functions)-1]
}

func (f *File) table(name Space) *table {
	if f.tables[name] == nil {
		f.tables[name] = &table{words: map[int]*big.Int{}}
	}
	return f.tables[name]
}

var numberPattern = regexp.MustCompile(`^(0x[0-9a-fA-F]+|[0-9]+|<<|[-+*|()])+$`)

// number returns the value of an expression that fits in a word, or else nil. These
// operators bind in Go's assembler as they do in Go.
func (f *File) number(text string) *big.Int {
	v, known := f.numbers[text]
	if known || len(text) > 200 || !numberPattern.MatchString(text) {
		return v
	}
	if result, err := types.Eval(gotoken.NewFileSet(), nil, gotoken.NoPos, text); err == nil && result.Value != nil && result.Value.Kind() == constant.Int {
		if v, _ = new(big.Int).SetString(result.Value.ExactString(), 10); !v.IsInt64() && !v.IsUint64() {
			v = nil
		}
	}
	f.numbers[text] = v
	return v
}

// Define returns what a macro without parameters stands for, as an operand. A number
// counts as an immediate. It is a hint, and no more.
func (f *File) Define(name string) Operand {
	text := join(f.text.macros[name].body)
	if f.number(text) != nil {
		text = "$" + text
	}
	return f.parseOperand(text)
}
