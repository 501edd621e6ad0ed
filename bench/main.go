// Command bench times invgen's output beside its peers and prints a table.
//
//	go -C bench run . [-chart FILE] [-only REGEXP]
//
// It generates the packages afresh into the folder generated, and copies two libraries
// there with their fields replaced. It then builds and runs the program in measure, as it
// is, under noavx512 and under purego.
// It needs a C compiler, for blst, and GMP's headers (Debian's libgmp-dev).
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
)

func main() {
	log.SetFlags(0)
	chart := flag.String("chart", "", "draw time against modulus size in this SVG `file`")
	only := flag.String("only", "", "run only the rows that match this `regexp`")
	generateOnly := flag.Bool("generate", false, "generate the packages, and stop")
	flag.Parse()

	if err := generate(context.Background(), specs()); err != nil {
		log.Fatal(err)
	}
	if err := patchLibraries(context.Background()); err != nil {
		log.Fatal(err)
	}
	if *generateOnly {
		return
	}
	for _, tags := range []string{"generated", "generated,noavx512", "generated,purego"} {
		cmd := exec.Command("go", "run", "-tags", tags, "./measure", "-chart", *chart, "-only", *only)
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		if err := cmd.Run(); err != nil {
			log.Fatalf("measuring with tags %s: %v", tags, err)
		}
		fmt.Println()
	}
}
