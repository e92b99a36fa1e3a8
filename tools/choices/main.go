// Command choices runs generated buildings that have a choice of exits or stairs, and holds the evacuation time
// under `dynamic` against that of the quickest other strategy with the same mover. Run it with `make choices`.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield"
)

// rivals leaves out `sfpe`, which with the same mover is `locally-quickest`.
var rivals = []string{"static", "kretz", "shortest", "locally-quickest", "lsp", "gsp", "lsq", "gsq"}

// meanTime returns the mean evacuation time over some seeds, s. A run that does not finish makes it infinite.
func meanTime(text, strategy string, seeds int) (mean float64) {
	for seed := 1; seed <= seeds; seed++ {
		scenario, err := wayfield.Parse("building.yaml", text, wayfield.Set("settings.strategy", strategy), wayfield.Set("settings.seed", fmt.Sprint(seed)))
		if err != nil {
			log.Fatalf("%v\n%s", err, text)
		}
		s, err := wayfield.New(scenario, wayfield.Options{Threads: 1})
		if err == nil {
			err = s.Run(context.Background())
			s.Close()
		}
		if err != nil {
			log.Fatalf("%v\n%s", err, text)
		}
		seconds, finished := s.EvacuationTime()
		if !finished {
			return math.Inf(1)
		}
		mean += seconds / float64(seeds)
	}
	return mean
}

// compare returns the time under `dynamic` over the least of the others.
func compare(name, text string, seeds int) float64 {
	best, least := "", math.Inf(1)
	for _, rival := range rivals {
		if time := meanTime(text, rival, seeds); time < least {
			best, least = rival, time
		}
	}
	time := meanTime(text, "dynamic", seeds)
	fmt.Printf("%-14s %.3f  dynamic %.1f s, %s %.1f s\n", name, time/least, time, best, least)
	return time / least
}

func main() {
	first := flag.Int("first", 0, "the number of the first building")
	count := flag.Int("buildings", 200, "how many")
	seeds := flag.Int("seeds", 5, "for each building and strategy")
	folder := flag.String("write", "", "write the scenarios into this folder, and run nothing")
	flag.Parse()

	ratios, slots := make([]float64, *count), make(chan struct{}, runtime.GOMAXPROCS(0))
	var all sync.WaitGroup
	for k := range ratios {
		name, text := building(*first + k)
		if *folder != "" {
			if err := os.WriteFile(filepath.Join(*folder, name+".yaml"), []byte(text), 0o644); err != nil {
				log.Fatal(err)
			}
			continue
		}
		slots <- struct{}{}
		all.Go(func() {
			ratios[k] = compare(name, text, *seeds)
			<-slots
		})
	}
	all.Wait()
	if *folder != "" {
		return
	}
	slices.Sort(ratios)
	within, _ := slices.BinarySearch(ratios, 1.1)
	median := stat.Quantile(0.5, stat.Empirical, ratios, nil)
	fmt.Printf("%d of %d within 10 %% of the quickest other strategy; median %.3f, worst %.3f\n", within, *count, median, ratios[*count-1])
	if 100*within < 95**count || median > 1 {
		os.Exit(1)
	}
}
