// Command vectorise translates Go methods that handle one person into AVX2 code that handles eight, with the same bits.
//
// It reads the module in the folder that it is given. A kernel is a method marked //wayfield:vector, of the form
//
//	func (r *T) name(i int)       for which it writes  func (r *T) nameEach(start, end int)
//	func (r *T) name(i int) bool  for which it writes  func (r *T) nameEach(start, end int, listed []int32) []int32
//
// The second appends those for whom the kernel is true. T has a field Vector, which says whether to use vector code.
// The method itself does the last few people, and all of them on other processors.
//
// A kernel and all that it calls have no loops. Vector code takes both sides of every branch, so:
//   - An int must fit in 32 bits.
//   - A pointer that differs from person to person must not be nil if any branch follows it.
//   - One person must not write what another reads, and a place is written and read by the same expression.
//   - A place that is not found by i, or by i plus a constant of the call, is written on every path or on none.
//
// An index that is out of range in a branch not taken does no harm. If a column is too short, or a pointer that is the same for all
// is nil, the method does all the work.
package main

import (
	"go/ast"
	"go/types"
	"log"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa/ssautil"
)

func main() {
	log.SetFlags(0)
	var paths []string
	for _, p := range load(packages.NeedName|packages.NeedFiles|packages.NeedSyntax, "./...") { // first what lets the callers compile
		if kernels := kernelsOf(p); kernels != nil {
			save(p, "vector_other.go", plainFile(p.Name, kernels))
			paths = append(paths, p.PkgPath)
		}
	}
	loaded := load(packages.LoadAllSyntax, paths...)
	program, _ := ssautil.AllPackages(loaded, 0)
	outputs := outputs{}
	for _, p := range loaded {
		for _, f := range kernelsOf(p) {
			outputs.add(f, program.FuncValue(p.TypesInfo.Defs[f.Name].(*types.Func)))
		}
	}
	packages.Visit(loaded, nil, func(p *packages.Package) {
		if o := outputs[p.Types]; o != nil {
			o.save(p)
		}
	})
}

func load(mode packages.LoadMode, patterns ...string) []*packages.Package {
	environment := append(os.Environ(), "GOARCH=amd64", "GOAMD64=v3") // leaves out the last vector code
	loaded, err := packages.Load(&packages.Config{Mode: mode, Dir: os.Args[1], Env: environment}, patterns...)
	if err != nil {
		log.Fatal(err)
	}
	if packages.PrintErrors(loaded) > 0 {
		os.Exit(1)
	}
	return loaded
}

func kernelsOf(p *packages.Package) (kernels []*ast.FuncDecl) {
	for _, file := range p.Syntax {
		for _, declaration := range file.Decls {
			f, ok := declaration.(*ast.FuncDecl)
			if ok && f.Doc != nil && slices.ContainsFunc(f.Doc.List, func(c *ast.Comment) bool { return c.Text == "//wayfield:vector" }) {
				kernels = append(kernels, f)
			}
		}
	}
	return kernels
}

func save(p *packages.Package, name string, text []byte) {
	if err := os.WriteFile(filepath.Join(p.Dir, name), text, 0o600); err != nil {
		log.Fatal(err)
	}
}
