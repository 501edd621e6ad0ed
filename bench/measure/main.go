//go:build generated

// Command measure is the part of bench that imports the generated packages.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
)

func main() {
	log.SetFlags(0)
	chartFile := flag.String("chart", "", "the SVG file to draw")
	only := flag.String("only", "", "run only the rows that match this")
	flag.Parse()

	pattern := regexp.MustCompile(*only)

	cpu, vectors := describeCPU()
	build, tag := thisBuild()
	if build == usual {
		fmt.Printf("%s, %s/%s, %d cores, %s. Vector extensions: %s.\n", cpu, runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version(), vectors)
	} else {
		fmt.Printf("Under `%s`:\n", tag)
	}

	printTable(slices.DeleteFunc(slices.Concat(rows, extensionRows, runtimeRows, libraryRows), func(r row) bool {
		return r.in&build == 0 || !pattern.MatchString(r.work+" "+r.peer)
	}))
	if *chartFile != "" && build == usual {
		if err := drawChart(*chartFile, cpu); err != nil {
			log.Fatal(err)
		}
	}
}

// printTable races each row, and prints each piece of work once, with all its peers.
func printTable(rows []row) {
	fmt.Println("\n| work | ns | ratio to each peer (its ns) |\n| --- | ---: | --- |")
	for len(rows) > 0 {
		work := rows[0].work
		var ours []float64
		var peers []string
		for _, r := range rows {
			if r.work == work {
				ns := race(r.tasks())
				ours = append(ours, ns[0])
				peers = append(peers, fmt.Sprintf("%.2f× %s (%s)", ns[1]/ns[0], r.peer, figure(ns[1])))
			}
		}
		slices.Sort(ours)
		fmt.Printf("| %s | %s | %s |\n", work, figure(ours[len(ours)/2]), strings.Join(peers, "; "))
		rows = slices.DeleteFunc(rows, func(r row) bool { return r.work == work })
	}
}

func figure(ns float64) string {
	if ns < 100 {
		return fmt.Sprintf("%.3g", ns)
	}
	return fmt.Sprintf("%.0f", ns)
}

// builds is a set of the ways to build this program.
type builds int

const (
	usual builds = 1 << iota
	noAVX512
	pureGo

	everyBuild = usual | noAVX512 | pureGo
)

func thisBuild() (build builds, tag string) {
	info, _ := debug.ReadBuildInfo()
	for tag, build := range map[string]builds{"noavx512": noAVX512, "purego": pureGo} {
		if slices.ContainsFunc(info.Settings, func(s debug.BuildSetting) bool { return s.Key == "-tags" && strings.Contains(s.Value, tag) }) {
			return build, tag
		}
	}
	return usual, ""
}

// describeCPU names the CPU, and says which batch paths it has, where Linux tells.
func describeCPU() (name, vectors string) {
	info, _ := os.ReadFile("/proc/cpuinfo") // elsewhere, nothing is found below
	field := func(key string) string {
		if m := regexp.MustCompile(`(?m)^` + key + `\s*: (.*)$`).FindSubmatch(info); m != nil {
			return string(m[1])
		}
		return "unknown"
	}
	name = fmt.Sprintf("%s (family %s, model %s)", field("model name"), field("cpu family"), field("model"))
	flags := strings.Fields(field("flags"))
	var found []string
	for _, f := range []struct{ flag, name string }{{"avx2", "AVX2"}, {"avx512f", "AVX-512"}, {"avx512ifma", "IFMA"}} {
		if !slices.Contains(flags, f.flag) {
			f.name = "no " + f.name
		}
		found = append(found, f.name)
	}
	return name, strings.Join(found, ", ")
}
