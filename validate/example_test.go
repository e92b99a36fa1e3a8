package validate_test

import (
	"context"
	"fmt"

	"github.com/wayfield-sim/wayfield/validate"
)

func ExampleRun() {
	results, err := validate.Run(context.Background(), validate.Options{}, "exit-closes")
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, r := range results {
		fmt.Println(r.Name, r.Verdicts)
	}
	// Output: exit-closes map[dynamic:pass sfpe:pass static:pass]
}
