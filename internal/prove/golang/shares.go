package golang

import (
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// The subset has no goroutines, but for this one function, which must match token for token.
// PART stands for the name of any function of the package.
//
// Each call of AddInt64 hands out the next share, so no two goroutines get the same, and
// together they get all that lie within src. The function returns after all of them have.
// So it calls PART once on each share, provided that:
//
//   - dst and src are equally long;
//   - share and workers are from 1 to [MaxShare], so that neither counter overflows;
//   - PART touches only its arguments, and dst is src or apart from it.
const sharesText = `(dst, src []Element, share, workers int) {
	var taken int64
	var group sync.WaitGroup
	group.Add(workers)
	for i := 0; i < workers; i++ {
		go func() {
			defer group.Done()
			for {
				from := atomic.AddInt64(&taken, int64(share)) - int64(share)
				if from >= int64(len(src)) {
					return
				}
				dst, src := dst[from:], src[from:]
				if len(src) > share {
					dst, src = dst[:share], src[:share]
				}
				PART(dst, src)
			}
		}()
	}
	group.Wait()
}`

// MaxShare bounds the length of a share, and the number of workers.
const MaxShare = 1 << 20

// SharedPart returns the function that fn calls on each share, if fn is the one in sharesText.
func (p *Package) SharedPart(fn *types.Func) (part *types.Func) {
	decl, _ := p.syntax[fn].(*ast.FuncDecl)
	if decl == nil || decl.Recv != nil || decl.Body == nil {
		return nil
	}
	imports := map[string]string{"sync": "sync", "atomic": "sync/atomic"}
	for n := range ast.Preorder(decl.Body) {
		id, _ := n.(*ast.Ident)
		if id == nil {
			continue
		}
		if name, ok := p.info.Uses[id].(*types.PkgName); imports[id.Name] != "" && (!ok || name.Imported().Path() != imports[id.Name]) {
			return nil
		}
		if callee, ok := p.info.Uses[id].(*types.Func); ok && p.syntax[callee] != nil {
			part = callee
		}
	}
	from, to := p.fset.PositionFor(decl.Name.End(), false), p.fset.PositionFor(decl.End(), false)
	if part == nil || !slices.Equal(tokens(p.texts[from.Filename][from.Offset:to.Offset]), tokens(strings.Replace(sharesText, "PART", part.Name(), 1))) {
		return nil
	}
	return part
}

func tokens(text string) (list []string) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, 0)
	for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
		list = append(list, kind.String()+" "+literal)
	}
	return list
}
